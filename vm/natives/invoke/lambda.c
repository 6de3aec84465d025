/* LambdaMetafactory: a class with a field for each captured value, and methods that pass those on with their own
 * arguments. The fields have the names that the JDK gives them. */
#include "vm/natives/invoke/bootstrap.h"

enum { FLAG_SERIALIZABLE = 1, FLAG_MARKERS = 2, FLAG_BRIDGES = 4 };

static const char MALFORMED[] = "the arguments of a lambda's bootstrap method do not fit together";

static const char *capture_name(unsigned index) {
    return gc_format("arg$%u", index + 1);
}

void emit_capture(Builder *builder, unsigned index, const char *type, const char *wanted) {
    emit(builder, JVM_ALOAD_0);
    emit_member(builder, JVM_GETFIELD, NULL, capture_name(index), type_descriptor(type));
    emit_conversion(builder, type, wanted);
}

static void build_factory(Builder *builder, const DynamicSite *site) {
    const char *result = descriptor_result(site->descriptor);
    if (site->descriptor[1] == ')') {
        cached_value_begin(builder, result);
        emit_class(builder, JVM_NEW, builder->file->name);
        cached_value_end(builder, result);
        return;
    }
    builder_method(builder, ACC_STATIC | ACC_SYNTHETIC, "get$Lambda", site->descriptor);
    emit_class(builder, JVM_NEW, builder->file->name);
    unsigned index = 0;
    uint32_t slot = 0;
    for (const char *type = site->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        const char *name = capture_name(index++);
        builder_field(builder, ACC_PRIVATE | ACC_FINAL, name, type);
        emit(builder, JVM_DUP);
        emit_load(builder, type, slot);
        emit_member(builder, JVM_PUTFIELD, NULL, name, type_descriptor(type));
        slot += descriptor_slots(*type);
    }
    emit(builder, JVM_ARETURN);
}

static void build_forwarder(Builder *builder, const DynamicSite *site, const char *descriptor) {
    const Constant *implementation = site_argument(site, LAMBDA_IMPLEMENTATION);
    const char *instantiated = site_argument(site, LAMBDA_INSTANTIATED_TYPE)->text;
    const char *target = handle_descriptor(implementation);
    unsigned count = descriptor_parameter_count(descriptor);
    if (count != descriptor_parameter_count(instantiated) ||
        count + descriptor_parameter_count(site->descriptor) != descriptor_parameter_count(target)) {
        builder_reject(builder, MALFORMED);
        return;
    }
    builder_method(builder, ACC_PUBLIC, site->name, descriptor);
    emit_handle_start(builder, implementation);
    const char *wanted = target + 1;
    unsigned index = 0;
    for (const char *type = site->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        emit_capture(builder, index++, type, wanted);
        wanted = descriptor_skip(wanted);
    }
    uint32_t slot = 1;
    const char *exact = instantiated + 1;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        emit_load(builder, type, slot);
        emit_conversion(builder, type, exact);
        emit_conversion(builder, exact, wanted);
        slot += descriptor_slots(*type);
        exact = descriptor_skip(exact);
        wanted = descriptor_skip(wanted);
    }
    emit_handle_end(builder, implementation);
    emit_conversion(builder, descriptor_result(target), descriptor_result(descriptor));
    emit_return(builder, descriptor_result(descriptor));
}

/* Reads a count and that many arguments, which are marker interfaces or the descriptors of bridges. */
static void add_extras(Builder *builder, const DynamicSite *site, uint32_t *next, ConstantTag tag) {
    const Constant *count = site_argument_as(site, (*next)++, CONSTANT_INTEGER);
    if (!count) builder_reject(builder, MALFORMED);
    for (int64_t i = 0; !builder->problem && count && i < count->bits; i++) {
        const Constant *extra = site_argument_as(site, (*next)++, tag);
        if (!extra)
            builder_reject(builder, MALFORMED);
        else if (tag == CONSTANT_CLASS)
            builder_interface(builder, extra->text);
        else
            build_forwarder(builder, site, extra->text);
    }
}

void build_lambda(Builder *builder, const DynamicSite *site) {
    const Constant *erased = site_argument_as(site, LAMBDA_ERASED_TYPE, CONSTANT_METHOD_TYPE);
    const char *interface = descriptor_result(site->descriptor);
    if (!erased || !site_argument_as(site, LAMBDA_IMPLEMENTATION, CONSTANT_METHOD_HANDLE) ||
        !site_argument_as(site, LAMBDA_INSTANTIATED_TYPE, CONSTANT_METHOD_TYPE) || *interface != 'L') {
        builder_reject(builder, MALFORMED);
        return;
    }
    builder_interface(builder, type_class_name(interface));
    build_factory(builder, site);
    build_forwarder(builder, site, erased->text);

    const Constant *flags = site_argument_as(site, LAMBDA_FLAGS, CONSTANT_INTEGER);
    if (!flags) return;
    uint32_t next = LAMBDA_FLAGS + 1;
    if (flags->bits & FLAG_MARKERS) add_extras(builder, site, &next, CONSTANT_CLASS);
    if (flags->bits & FLAG_BRIDGES) add_extras(builder, site, &next, CONSTANT_METHOD_TYPE);
    if (!(flags->bits & FLAG_SERIALIZABLE)) return;
    builder_interface(builder, "java/io/Serializable");
    build_write_replace(builder, site);
}

const char *lambda_label(const DynamicSite *site) {
    const Constant *implementation = site_argument(site, LAMBDA_IMPLEMENTATION);
    const char *slash = strrchr(implementation->member.owner, '/');
    return gc_format("%s.%s", slash ? slash + 1 : implementation->member.owner, implementation->member.name);
}
