/* The constants that need code: method types, method handles, and the dynamic ones of ConstantBootstraps. */
#include "vm/natives/invoke/bootstrap.h"
#include "vm/natives/invoke/handles.h"

/* Dynamic constants may be each other's arguments, and a damaged file may tie them in a circle. */
enum { MOST_NESTED_CONSTANTS = 64 };

#define CONSTANT_BOOTSTRAP(name) "java/lang/invoke/ConstantBootstraps." name

void cached_value_begin(Builder *builder, const char *type) {
    builder_field(builder, ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC, "VALUE$", type);
    builder_method(builder, ACC_STATIC | ACC_SYNTHETIC, "get$Value", gc_format("()%s", type));
    emit_member(builder, JVM_GETSTATIC, NULL, "VALUE$", type);
    emit_return(builder, type);
    builder_method(builder, ACC_STATIC, "<clinit>", "()V");
}

void cached_value_end(Builder *builder, const char *type) {
    emit_member(builder, JVM_PUTSTATIC, NULL, "VALUE$", type);
    emit(builder, JVM_RETURN);
}

typedef struct Evaluation {
    Builder *builder;
    const ClassFile *file;
    unsigned nested;
} Evaluation;

static void emit_value(Evaluation *evaluation, const Constant *constant, const char *wanted);

/* NOLINTBEGIN(misc-no-recursion): MOST_NESTED_CONSTANTS bounds it */
static bool emit_invocation(Evaluation *evaluation, const DynamicSite *site) {
    const Constant *handle = site_argument_as(site, 0, CONSTANT_METHOD_HANDLE);
    if (!handle) return false;
    const char *descriptor = handle_descriptor(handle);
    if (descriptor_parameter_count(descriptor) + 1 != site->bootstrap->argument_count) return false;
    emit_handle_start(evaluation->builder, handle);
    uint32_t index = 1;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type))
        emit_value(evaluation, site_argument(site, index++), type);
    emit_handle_end(evaluation->builder, handle);
    emit_conversion(evaluation->builder, descriptor_result(descriptor), site->descriptor);
    return true;
}

static bool emit_dynamic(Evaluation *evaluation, const DynamicSite *site) {
    Builder *builder = evaluation->builder;
    const Constant *owner = site_argument_as(site, 0, CONSTANT_CLASS);
    if (site_is_bootstrapped_by(site, CONSTANT_BOOTSTRAP("invoke"))) return emit_invocation(evaluation, site);
    if (site_is_bootstrapped_by(site, CONSTANT_BOOTSTRAP("nullConstant"))) {
        emit_conversion(builder, "V", site->descriptor);
    } else if (site_is_bootstrapped_by(site, CONSTANT_BOOTSTRAP("primitiveClass"))) {
        emit_member(builder, JVM_GETSTATIC, *site->name == 'V' ? "java/lang/Void" : box_class_name(*site->name), "TYPE",
                    CLASS_TYPE);
        emit_conversion(builder, CLASS_TYPE, site->descriptor);
    } else if (site_is_bootstrapped_by(site, CONSTANT_BOOTSTRAP("enumConstant")) ||
               site_is_bootstrapped_by(site, CONSTANT_BOOTSTRAP("getStaticFinal"))) {
        const char *own = descriptor_is_reference(*site->descriptor) ? type_class_name(site->descriptor)
                                                                     : box_class_name(*site->descriptor);
        emit_member(builder, JVM_GETSTATIC, owner ? owner->text : own, site->name, site->descriptor);
    } else {
        return false;
    }
    return true;
}

static void emit_value(Evaluation *evaluation, const Constant *constant, const char *wanted) {
    Builder *builder = evaluation->builder;
    if (constant->tag == CONSTANT_DYNAMIC) {
        DynamicSite site = dynamic_site(evaluation->file, constant);
        if (++evaluation->nested > MOST_NESTED_CONSTANTS || !emit_dynamic(evaluation, &site))
            builder_lacks(builder, gc_format("the dynamic constant %s is of a kind that is not supported", site.name));
    } else if (constant->tag == CONSTANT_METHOD_TYPE) {
        emit_method_type(builder, constant->text);
    } else if (constant->tag == CONSTANT_METHOD_HANDLE) {
        emit_method_handle(builder, constant);
    } else {
        emit_constant(builder, constant);
    }
    emit_conversion(builder, constant_descriptor(constant), wanted);
}
/* NOLINTEND(misc-no-recursion) */

void build_constant(Builder *builder, const ClassFile *file, const Constant *constant) {
    const char *type = constant_descriptor(constant);
    cached_value_begin(builder, type);
    emit_value(&(Evaluation){builder, file}, constant, type);
    cached_value_end(builder, type);
}
