/* SwitchBootstraps: a method from a selector and an index to the first label at or after that index which matches. */
#include "vm/natives/invoke/bootstrap.h"

static const char INVOKE[] = "java/lang/invoke/ConstantBootstraps.invoke";

static void emit_instance_test(Builder *builder, const char *class_name, Label *no_match) {
    emit(builder, JVM_ALOAD_0);
    emit_class(builder, JVM_INSTANCEOF, class_name);
    emit_jump(builder, JVM_IFEQ, no_match);
}

/* Compares `text` with the selector, or with its name if it must be a constant of `enum_name`. */
static void emit_text_test(Builder *builder, const char *enum_name, const char *text, Label *no_match) {
    if (enum_name) emit_instance_test(builder, enum_name, no_match);
    emit_string(builder, text);
    emit(builder, JVM_ALOAD_0);
    if (enum_name) {
        emit_class(builder, JVM_CHECKCAST, "java/lang/Enum");
        emit_member(builder, JVM_INVOKEVIRTUAL, "java/lang/Enum", "name", "()" STRING_TYPE);
    }
    emit_member(builder, JVM_INVOKEVIRTUAL, "java/lang/String", "equals", "(" OBJECT_TYPE ")Z");
    emit_jump(builder, JVM_IFEQ, no_match);
}

static void emit_number_test(Builder *builder, int32_t number, Label *no_match) {
    Label not_a_number = {0};
    Label match = {0};
    emit_instance_test(builder, "java/lang/Number", &not_a_number);
    emit(builder, JVM_ALOAD_0);
    emit_member(builder, JVM_INVOKEVIRTUAL, "java/lang/Number", "intValue", "()I");
    emit_int(builder, number);
    emit_jump(builder, JVM_IF_ICMPNE, no_match);
    emit_jump(builder, JVM_GOTO, &match);

    emit_label(builder, &not_a_number);
    emit_instance_test(builder, "java/lang/Character", no_match);
    emit(builder, JVM_ALOAD_0);
    emit_member(builder, JVM_INVOKEVIRTUAL, "java/lang/Character", "charValue", "()C");
    emit_int(builder, number);
    emit_jump(builder, JVM_IF_ICMPNE, no_match);
    emit_label(builder, &match);
}

/* javac writes a qualified enum constant as the dynamic constant EnumDesc.of(ClassDesc.of("a.B"), "NAME"). */
static bool emit_described_enum_test(Builder *builder, const ClassFile *file, const Constant *label, Label *no_match) {
    if (label->tag != CONSTANT_DYNAMIC) return false;
    DynamicSite constant = dynamic_site(file, label);
    const Constant *described_class = site_argument_as(&constant, 1, CONSTANT_DYNAMIC);
    const Constant *name = site_argument_as(&constant, 2, CONSTANT_STRING);
    if (!site_is_bootstrapped_by(&constant, INVOKE) || !described_class || !name) return false;
    DynamicSite class = dynamic_site(file, described_class);
    const Constant *java_name = site_argument_as(&class, 1, CONSTANT_STRING);
    if (!site_is_bootstrapped_by(&class, INVOKE) || !java_name || strpbrk(java_name->text, "[;")) return false;
    char *enum_name = gc_string(java_name->text, strlen(java_name->text));
    for (char *dot = enum_name; (dot = strchr(dot, '.'));) *dot = '/';
    emit_text_test(builder, enum_name, name->text, no_match);
    return true;
}

/* The descriptor of the primitive type that a label names, or NULL. */
static const char *primitive_label(const DynamicSite *site, const Constant *label) {
    if (label->tag != CONSTANT_DYNAMIC) return NULL;
    DynamicSite constant = dynamic_site(site->file, label);
    return site_is_bootstrapped_by(&constant, "java/lang/invoke/ConstantBootstraps.primitiveClass") ? constant.name
                                                                                                    : NULL;
}

static bool emit_test(Builder *builder, const DynamicSite *site, const Constant *label, Label *no_match) {
    /* The patterns for a record's primitive component all name its own type, and so all match. */
    if (!descriptor_is_reference(site->descriptor[1])) {
        const char *type = primitive_label(site, label);
        return type && *type == site->descriptor[1];
    }
    bool is_enum_switch = site_is_bootstrapped_by(site, "java/lang/runtime/SwitchBootstraps.enumSwitch");
    switch (label->tag) {
    case CONSTANT_CLASS: emit_instance_test(builder, label->text, no_match); return true;
    case CONSTANT_INTEGER: emit_number_test(builder, (int32_t)label->bits, no_match); return true;
    case CONSTANT_STRING:
        emit_text_test(builder, is_enum_switch ? "java/lang/Enum" : NULL, label->text, no_match);
        return true;
    default: return emit_described_enum_test(builder, site->file, label, no_match);
    }
}

void build_switch(Builder *builder, const DynamicSite *site) {
    static const char unsupported[] = "patterns of primitive types, a preview feature of Java, are not supported";
    const char *selector = site->descriptor + 1;
    if (*selector == ')' || strcmp(descriptor_skip(selector), "I)I") != 0) {
        builder_lacks(builder, unsupported);
        return;
    }
    builder_method(builder, ACC_STATIC, "select", site->descriptor);
    Label next = {0};
    if (descriptor_is_reference(*selector)) {
        emit(builder, JVM_ALOAD_0);
        emit_jump(builder, JVM_IFNONNULL, &next);
        emit(builder, JVM_ICONST_M1);
        emit(builder, JVM_IRETURN);
    }
    for (int32_t i = 0; i < site->bootstrap->argument_count; i++) {
        emit_label(builder, &next);
        emit_load(builder, "I", descriptor_slots(*selector));
        emit_int(builder, i);
        emit_jump(builder, JVM_IF_ICMPGT, &next);
        if (!emit_test(builder, site, site_argument(site, (uint32_t)i), &next)) builder_lacks(builder, unsupported);
        emit_int(builder, i);
        emit(builder, JVM_IRETURN);
    }
    emit_label(builder, &next);
    emit_int(builder, site->bootstrap->argument_count);
    emit(builder, JVM_IRETURN);
}
