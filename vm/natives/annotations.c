/* Annotations and the names of parameters. The JDK parses the attributes' bytes itself, and asks for their constants.
 */
#include "vm/natives/natives.h"

static Value attribute_bytes(Vm *vm, Attributes attributes, const char *name) {
    const Attribute *attribute = attribute_find(attributes, name);
    return object_value(attribute ? byte_array(vm, attribute->bytes, attribute->length) : NULL);
}

void member_annotate(Vm *vm, Object *member, Attributes attributes) {
    static const char *const places[][2] = {{"annotations", "RuntimeVisibleAnnotations"},
                                            {"parameterAnnotations", "RuntimeVisibleParameterAnnotations"},
                                            {"typeAnnotations", "RuntimeVisibleTypeAnnotations"},
                                            {"annotationDefault", "AnnotationDefault"}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        Value bytes = attribute_bytes(vm, attributes, places[i][1]);
        if (bytes.first.array) object_set_if_present(vm, member, places[i][0], bytes);
    }
}

static uint32_t attribute_u4(const Attribute *attribute, uint32_t offset) {
    return attribute_u2(attribute, offset) << 16 | attribute_u2(attribute, offset + 2);
}

/* Each component is its name, its type and a count of attributes, which follow. */
Attributes component_attributes(const Class *class, const char *name) {
    enum { COMPONENT_HEADER = 6, ATTRIBUTE_HEADER = 6 };
    const Attribute *record = attribute_find(class->file->attributes, "Record");
    VECTOR(Attribute) found = {0};
    for (uint32_t left = attribute_u2(record, 0), at = 2; left > 0; left--) {
        const char *component = constant_text(class->file, attribute_u2(record, at));
        uint32_t count = attribute_u2(record, at + 4);
        for (at += COMPONENT_HEADER; count > 0; count--) {
            const char *kind = constant_text(class->file, attribute_u2(record, at));
            uint32_t length = attribute_u4(record, at + 2), start = at + ATTRIBUTE_HEADER;
            if (!kind || start > record->length || length > record->length - start) return (Attributes){0};
            if (component && strcmp(component, name) == 0)
                GC_PUSH(&found, (Attribute){kind, record->bytes + start, length});
            at = start + length;
        }
    }
    return (Attributes){found.items, (uint32_t)found.count};
}

static Value class_attribute(Vm *vm, const Slot *arguments, const char *name) {
    const ClassFile *file = mirror_class(arguments[0].object)->file;
    return file ? attribute_bytes(vm, file->attributes, name) : NOTHING;
}

NATIVE(class_annotations) {
    return class_attribute(vm, arguments, "RuntimeVisibleAnnotations");
}

NATIVE(class_type_annotations) {
    return class_attribute(vm, arguments, "RuntimeVisibleTypeAnnotations");
}

NATIVE(field_type_annotations) {
    return attribute_bytes(vm, reflected_field(arguments[0].object)->info->attributes, "RuntimeVisibleTypeAnnotations");
}

NATIVE(method_type_annotations) {
    return attribute_bytes(vm, reflected_method(arguments[0].object)->info->attributes,
                           "RuntimeVisibleTypeAnnotations");
}

NATIVE(parameters) {
    const Method *method = reflected_method(arguments[0].object);
    const Attribute *list = attribute_find(method->info->attributes, "MethodParameters");
    Class *kind = list && list->length ? library_class(vm, "java/lang/reflect/Parameter") : NULL;
    if (!kind) return NOTHING;
    VECTOR(void *) all = {0};
    for (uint32_t i = 0; i < list->bytes[0]; i++) {
        Object *parameter = object_new(vm, kind);
        const char *name = constant_text(method->owner->file, attribute_u2(list, 1 + 4 * i));
        object_set(vm, parameter, "name", object_value(string_new(vm, name)));
        object_set(vm, parameter, "modifiers", int_value((int32_t)attribute_u2(list, 3 + 4 * i)));
        object_set(vm, parameter, "executable", object_value(arguments[0].object));
        object_set(vm, parameter, "index", int_value((int32_t)i));
        GC_PUSH(&all, parameter);
    }
    return object_value(reference_array(vm, kind->name, all.count, all.items));
}

NATIVE(constant_pool) {
    Class *kind = library_class(vm, "jdk/internal/reflect/ConstantPool");
    if (!kind) return NOTHING;
    Object *pool = object_new(vm, kind);
    object_set(vm, pool, "constantPoolOop", object_value(arguments[0].object));
    return object_value(pool);
}

/* The arguments are the pool, its class and an index. The type of the result tells which constant is wanted. */
NATIVE(constant_at) {
    static const char letters[] = {[CONSTANT_UTF8] = 'L',
                                   [CONSTANT_INTEGER] = 'I',
                                   [CONSTANT_FLOAT] = 'F',
                                   [CONSTANT_LONG] = 'J',
                                   [CONSTANT_DOUBLE] = 'D'};
    const ClassFile *file = mirror_class(arguments[1].object)->file;
    uint32_t index = (uint32_t)arguments[2].as_int;
    const Constant *constant = file && index < file->constant_count ? &file->constants[index] : NULL;
    char letter = *descriptor_result(native_method(vm)->descriptor);
    if (!constant || constant->tag >= sizeof letters || letters[constant->tag] != letter)
        return throw_new(vm, "java/lang/IllegalArgumentException", "Wrong type at constant pool index");
    return letter == 'L' ? object_value(string_literal(vm, constant->text))
                         : bits_value(constant->bits, letter_type(letter));
}

const NativeClass annotation_natives[] = {
    NATIVES("java/lang/Class", {"getRawAnnotations", NULL, class_annotations},
            {"getRawTypeAnnotations", NULL, class_type_annotations}, {"getConstantPool", NULL, constant_pool}),
    NATIVES("java/lang/reflect/Field", {"getTypeAnnotationBytes0", NULL, field_type_annotations}),
    NATIVES("java/lang/reflect/Executable", {"getTypeAnnotationBytes0", NULL, method_type_annotations},
            {"getParameters0", NULL, parameters}),
    NATIVES("jdk/internal/reflect/ConstantPool", {"getUTF8At0", NULL, constant_at}, {"getIntAt0", NULL, constant_at},
            {"getLongAt0", NULL, constant_at}, {"getFloatAt0", NULL, constant_at}, {"getDoubleAt0", NULL, constant_at}),
    /* Spares every reflective call the parsing of its method's annotations. */
    NATIVES("jdk/internal/reflect/Reflection", {"isCallerSensitive", NULL, native_nothing}),
    {0}};
