/* ObjectMethods: the toString(), hashCode() and equals() of a record. */
#include "vm/natives/invoke/bootstrap.h"

enum { RECORD_CLASS, COMPONENT_NAMES, FIRST_GETTER };

/* Pushes a component of the record in `slot`, and returns its type. */
static const char *emit_component(Builder *builder, const Constant *getter, uint32_t slot) {
    emit_load(builder, OBJECT_TYPE, slot);
    emit_handle_end(builder, getter);
    return getter->member.descriptor;
}

static void build_to_string(Builder *builder, const DynamicSite *site) {
    const ClassFile *file = site->file;
    const char *slash = strrchr(file->name, '/');
    const char *simple_name = slash ? slash + 1 : file->name;
    for (uint32_t i = 0; i < file->inner_class_count; i++)
        if (!strcmp(file->inner_classes[i].inner, file->name) && file->inner_classes[i].simple_name)
            simple_name = file->inner_classes[i].simple_name;

    Concatenation text = {0};
    concatenation_text(&text, gc_format("%s[", simple_name));
    const char *names = site_argument(site, COMPONENT_NAMES)->text;
    for (uint32_t i = FIRST_GETTER; site_argument(site, i); i++) {
        int length = (int)strcspn(names, ";");
        concatenation_text(&text, gc_format("%s%.*s=", i == FIRST_GETTER ? "" : ", ", length, names));
        concatenation_operand(&text, builder, emit_component(builder, site_argument(site, i), 0));
        names += length + (names[length] == ';');
    }
    concatenation_text(&text, "]");
    concatenation_end(&text, builder);
    emit(builder, JVM_ARETURN);
}

static void build_hash_code(Builder *builder, const DynamicSite *site) {
    emit(builder, JVM_ICONST_0);
    for (uint32_t i = FIRST_GETTER; site_argument(site, i); i++) {
        emit_int(builder, 31);
        emit(builder, JVM_IMUL);
        const char *type = emit_component(builder, site_argument(site, i), 0);
        if (descriptor_is_reference(*type))
            emit_member(builder, JVM_INVOKESTATIC, "java/util/Objects", "hashCode", "(" OBJECT_TYPE ")I");
        else if (!strchr("BCSI", *type))
            emit_member(builder, JVM_INVOKESTATIC, box_class_name(*type), "hashCode", gc_format("(%s)I", type));
        emit(builder, JVM_IADD);
    }
    emit(builder, JVM_IRETURN);
}

static void emit_jump_if_different(Builder *builder, const char *type, Label *different) {
    if (descriptor_is_reference(*type))
        emit_member(builder, JVM_INVOKESTATIC, "java/util/Objects", "equals", "(" OBJECT_TYPE OBJECT_TYPE ")Z");
    else if (*type == 'F' || *type == 'D')
        emit_member(builder, JVM_INVOKESTATIC, box_class_name(*type), "compare", gc_format("(%s%s)I", type, type));
    else if (*type == 'J')
        emit(builder, JVM_LCMP);
    emit_jump(builder,
              descriptor_is_reference(*type) ? JVM_IFEQ
              : strchr("JFD", *type)         ? JVM_IFNE
                                             : JVM_IF_ICMPNE,
              different);
}

static void build_equals(Builder *builder, const DynamicSite *site) {
    Label same = {0};
    Label different = {0};
    emit(builder, JVM_ALOAD_0);
    emit(builder, JVM_ALOAD_1);
    emit_jump(builder, JVM_IF_ACMPEQ, &same);
    emit(builder, JVM_ALOAD_1);
    emit_class(builder, JVM_INSTANCEOF, site->file->name);
    emit_jump(builder, JVM_IFEQ, &different);
    /* The JDK compares the last component first, which a component's own equals() can observe. */
    for (uint32_t i = site->bootstrap->argument_count; i-- > FIRST_GETTER;) {
        emit_component(builder, site_argument(site, i), 0);
        emit_jump_if_different(builder, emit_component(builder, site_argument(site, i), 1), &different);
    }
    emit_label(builder, &same);
    emit(builder, JVM_ICONST_1);
    emit(builder, JVM_IRETURN);
    emit_label(builder, &different);
    emit(builder, JVM_ICONST_0);
    emit(builder, JVM_IRETURN);
}

static bool lists_own_fields(const DynamicSite *site) {
    for (uint32_t i = FIRST_GETTER; site_argument(site, i); i++) {
        const Constant *getter = site_argument_as(site, i, CONSTANT_METHOD_HANDLE);
        if (!getter || getter->handle_kind != HANDLE_GET_FIELD || strcmp(getter->member.owner, site->file->name) != 0)
            return false;
    }
    return site_argument_as(site, COMPONENT_NAMES, CONSTANT_STRING) &&
           site->bootstrap->argument_count <= FIRST_GETTER + UINT8_MAX;
}

void build_record_method(Builder *builder, const DynamicSite *site) {
    static const struct {
        const char *name, *rest_of_descriptor;
        void (*build)(Builder *builder, const DynamicSite *site);
    } methods[] = {
        {"toString", ")" STRING_TYPE, build_to_string},
        {"hashCode", ")I", build_hash_code},
        {"equals", OBJECT_TYPE ")Z", build_equals},
    };
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        if (strcmp(site->name, methods[i].name) != 0 || !lists_own_fields(site) ||
            strcmp(site->descriptor, gc_format("(L%s;%s", site->file->name, methods[i].rest_of_descriptor)) != 0)
            continue;
        builder_method(builder, ACC_STATIC, site->name, site->descriptor);
        methods[i].build(builder, site);
        return;
    }
    builder_reject(builder, "the arguments of a record's bootstrap method do not fit together");
}
