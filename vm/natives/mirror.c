/* java.lang.Class, apart from the members of a class. */
#include "vm/natives/natives.h"

static Class *self(const Slot *arguments) {
    return mirror_class(arguments[0].object);
}

static Value mirror_or_null(Vm *vm, Class *class) {
    return object_value(class ? class_mirror(vm, class) : NULL);
}

static const Attribute *own_attribute(const Class *class, const char *name) {
    return class->file ? attribute_find(class->file->attributes, name) : NULL;
}

NATIVE(is_instance) {
    return int_value(arguments[1].object && class_is_subtype(arguments[1].object->class, self(arguments)));
}

NATIVE(is_assignable_from) {
    return arguments[1].object ? int_value(class_is_subtype(self(arguments + 1), self(arguments)))
                               : throw_null_pointer(vm);
}

NATIVE(is_interface) {
    return int_value(!!(self(arguments)->access & ACC_INTERFACE));
}

NATIVE(is_array) {
    return int_value(self(arguments)->letter == '[');
}

NATIVE(is_primitive) {
    return int_value(!descriptor_is_reference(self(arguments)->letter));
}

NATIVE(is_hidden) {
    return int_value(self(arguments)->origin == ORIGIN_GENERATED);
}

NATIVE(is_record) {
    return int_value(own_attribute(self(arguments), "Record") != NULL);
}

NATIVE(init_class_name) {
    Value name = object_value(string_literal(vm, class_java_name(self(arguments))));
    /* A JVM has other names for the classes of lambdas, so a test must hear of each use. */
    if (vm->options.is_confined && self(arguments)->origin == ORIGIN_GENERATED)
        vm->is_unrepeatable = true;
    else
        arguments[0].object->fields[class_field(vm->known.class, "name", NULL)->slot] = name.first;
    return name;
}

NATIVE(get_superclass) {
    return mirror_or_null(vm, self(arguments)->access & ACC_INTERFACE ? NULL : self(arguments)->super);
}

Value mirrors_value(Vm *vm, Class *const *classes, size_t count) {
    void **mirrors = gc_allocate(count * sizeof(Object *));
    for (size_t i = 0; i < count; i++) {
        if (!classes[i]) return NOTHING;
        mirrors[i] = class_mirror(vm, classes[i]);
    }
    return object_value(reference_array(vm, "java/lang/Class", count, mirrors));
}

Value listed_classes(Vm *vm, const Class *class, const Attribute *list) {
    VECTOR(Class *) classes = {0};
    for (uint32_t i = 0; i < attribute_u2(list, 0) && !vm->signal; i++) {
        const char *name = constant_text(class->file, attribute_u2(list, 2 + 2 * i));
        if (name) GC_PUSH(&classes, class_load(vm, name));
    }
    return mirrors_value(vm, classes.items, classes.count);
}

NATIVE(get_interfaces) {
    return mirrors_value(vm, self(arguments)->interfaces, self(arguments)->interface_count);
}

NATIVE(get_modifiers) {
    const InnerClass *inner = classfile_nesting(self(arguments)->file);
    return int_value((inner ? inner->access : self(arguments)->access) & ~ACC_SYNCHRONIZED);
}

NATIVE(get_access_flags) {
    return int_value(self(arguments)->access);
}

NATIVE(get_version) {
    return int_value((self(arguments)->file ? self(arguments) : vm->known.object)->file->major_version);
}

NATIVE(get_primitive_class) {
    const char *name = native_utf8(vm, arguments[0].object), *letter = "ZBCSIJFDV";
    while (letter[1] && strcmp(class_primitive(vm, *letter)->name, name) != 0) letter++;
    return mirror_or_null(vm, class_primitive(vm, *letter));
}

NATIVE(get_declaring_class) {
    const InnerClass *inner = classfile_nesting(self(arguments)->file);
    return mirror_or_null(vm, inner && inner->outer ? class_load(vm, inner->outer) : NULL);
}

NATIVE(get_simple_binary_name) {
    const InnerClass *inner = classfile_nesting(self(arguments)->file);
    return object_value(string_new(vm, inner ? inner->simple_name : NULL));
}

NATIVE(get_declared_classes) {
    const Class *class = self(arguments);
    VECTOR(Class *) classes = {0};
    for (uint32_t i = 0; class->file && i < class->file->inner_class_count && !vm->signal; i++) {
        const InnerClass *inner = &class->file->inner_classes[i];
        if (inner->outer && strcmp(inner->outer, class->name) == 0) GC_PUSH(&classes, class_load(vm, inner->inner));
    }
    return mirrors_value(vm, classes.items, classes.count);
}

NATIVE(get_enclosing_method) {
    const Class *class = self(arguments);
    const Attribute *attribute = own_attribute(class, "EnclosingMethod");
    const char *outer = attribute ? constant_text(class->file, attribute_u2(attribute, 0)) : NULL;
    if (!outer) return NOTHING;
    void *parts[3] = {mirror_or_null(vm, class_load(vm, outer)).first.object};
    uint32_t index = attribute_u2(attribute, 2);
    if (index < class->file->constant_count && class->file->constants[index].tag == CONSTANT_NAME_AND_TYPE) {
        parts[1] = string_literal(vm, class->file->constants[index].member.name);
        parts[2] = string_literal(vm, class->file->constants[index].member.descriptor);
    }
    return vm->signal ? NOTHING : object_value(reference_array(vm, "java/lang/Object", COUNT_OF(parts), parts));
}

static const char *nest_host(const Class *class) {
    const Attribute *host = own_attribute(class, "NestHost");
    const char *name = host ? constant_text(class->file, attribute_u2(host, 0)) : NULL;
    return name ? name : class->name;
}

bool are_nest_mates(const Class *one, const Class *other) {
    return one->origin == ORIGIN_GENERATED || strcmp(nest_host(one), nest_host(other)) == 0;
}

NATIVE(get_nest_host) {
    return mirror_or_null(vm, class_load(vm, nest_host(self(arguments))));
}

/* The host comes first. */
NATIVE(get_nest_members) {
    Class *host = class_load(vm, nest_host(self(arguments)));
    const Array *members = host ? listed_classes(vm, host, own_attribute(host, "NestMembers")).first.array : NULL;
    Array *all = members ? array_new(vm, members->class, members->length + 1) : NULL;
    if (!all) return NOTHING;
    array_set(vm, all, 0, mirror_or_null(vm, host));
    array_copy(vm, members, 0, all, 1, members->length);
    return object_value(all);
}

NATIVE(nest_mates) {
    return int_value(are_nest_mates(self(arguments), self(arguments + 1)));
}

NATIVE(get_permitted_subclasses) {
    const Attribute *permitted = own_attribute(self(arguments), "PermittedSubclasses");
    return permitted ? listed_classes(vm, self(arguments), permitted) : NOTHING;
}

NATIVE(get_generic_signature) {
    const Class *class = self(arguments);
    return class->file ? signature_of(vm, class, class->file->attributes) : NOTHING;
}

NATIVE(wants_assertions) {
    return int_value(vm->options.enable_assertions && self(arguments)->origin == ORIGIN_PROGRAM);
}

Class *caller_class(const Vm *vm, int skipped) {
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk);) {
        if (skipped-- <= 0 && (walk.method->code || !walk.method->native)) return walk.method->owner;
    }
    return vm->known.object;
}

NATIVE(get_caller_class) {
    return mirror_or_null(vm, caller_class(vm, 2));
}

const NativeClass class_natives[] = {
    NATIVES("java/lang/Class", {"isInstance", NULL, is_instance}, {"isAssignableFrom", NULL, is_assignable_from},
            {"isInterface", NULL, is_interface}, {"isArray", NULL, is_array}, {"isPrimitive", NULL, is_primitive},
            {"isHidden", NULL, is_hidden}, {"isRecord0", NULL, is_record}, {"initClassName", NULL, init_class_name},
            {"getSuperclass", NULL, get_superclass}, {"getInterfaces0", NULL, get_interfaces},
            {"getModifiers", NULL, get_modifiers}, {"getClassAccessFlagsRaw0", NULL, get_access_flags},
            {"getClassFileVersion0", NULL, get_version}, {"getPrimitiveClass", NULL, get_primitive_class},
            {"getDeclaringClass0", NULL, get_declaring_class}, {"getSimpleBinaryName0", NULL, get_simple_binary_name},
            {"getDeclaredClasses0", NULL, get_declared_classes}, {"getEnclosingMethod0", NULL, get_enclosing_method},
            {"getNestHost0", NULL, get_nest_host}, {"getPermittedSubclasses0", NULL, get_permitted_subclasses},
            {"getGenericSignature0", NULL, get_generic_signature}, {"getNestMembers0", NULL, get_nest_members},
            {"getProtectionDomain0", NULL, native_nothing}, {"getSigners", NULL, native_nothing},
            {"desiredAssertionStatus", NULL, wants_assertions}),
    NATIVES("jdk/internal/reflect/Reflection", {"getCallerClass", NULL, get_caller_class},
            {"getClassAccessFlags", NULL, get_access_flags}, {"areNestMates", NULL, nest_mates}),
    {0}};
