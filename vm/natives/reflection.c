/* The fields, methods and constructors of java.lang.reflect. The `slot` of each is its index in its class. */
#include "vm/natives/invoke/invoke.h"
#include "vm/natives/natives.h"

static Class *declaring_class(const Object *member) {
    return mirror_class(object_get(member, "clazz").first.object);
}

Field *reflected_field(const Object *field) {
    return &declaring_class(field)->fields[object_get(field, "slot").first.as_int];
}

Method *reflected_method(const Object *method) {
    return &declaring_class(method)->methods[object_get(method, "slot").first.as_int];
}

static Value mirror_of_descriptor(Vm *vm, const char *descriptor) {
    Class *class = vm->signal ? NULL : class_of_descriptor(vm, descriptor);
    return object_value(class ? class_mirror(vm, class) : NULL);
}

static Object *member_new(Vm *vm, Class *kind, Class *owner, const char *name, int32_t slot, uint16_t access,
                          Attributes attributes) {
    Object *member = object_new(vm, kind);
    object_set(vm, member, "clazz", object_value(class_mirror(vm, owner)));
    object_set_if_present(vm, member, "name", object_value(string_literal(vm, name)));
    object_set_if_present(vm, member, "slot", int_value(slot));
    object_set_if_present(vm, member, "modifiers", int_value(access));
    object_set(vm, member, "signature", signature_of(vm, owner, attributes));
    member_annotate(vm, member, attributes);
    return member;
}

Object *method_object(Vm *vm, Class *kind, const Method *method) {
    Class *owner = method->owner;
    Object *member = member_new(vm, kind, owner, method->name, (int32_t)(method - owner->methods), method->access,
                                method->info->attributes);
    VECTOR(Class *) parameters = {0};
    for (const char *type = method->descriptor + 1; *type != ')' && !vm->signal; type = descriptor_skip(type))
        GC_PUSH(&parameters, class_of_descriptor(vm, type));
    object_set(vm, member, "parameterTypes", mirrors_value(vm, parameters.items, parameters.count));
    object_set(vm, member, "exceptionTypes",
               listed_classes(vm, owner, attribute_find(method->info->attributes, "Exceptions")));
    object_set_if_present(vm, member, "returnType", mirror_of_descriptor(vm, descriptor_result(method->descriptor)));
    return member;
}

static Value declared_methods_or_constructors(Vm *vm, const Slot *arguments, bool wants_constructors) {
    Class *kind = library_class(vm, wants_constructors ? "java/lang/reflect/Constructor" : "java/lang/reflect/Method");
    const Class *class = mirror_class(arguments[0].object);
    VECTOR(void *) members = {0};
    for (uint32_t i = 0; i < class->method_count && !vm->signal; i++) {
        const Method *method = &class->methods[i];
        bool is_wanted = wants_constructors ? strcmp(method->name, "<init>") == 0 : method->name[0] != '<';
        if (is_wanted && (!arguments[1].as_int || method->access & ACC_PUBLIC))
            GC_PUSH(&members, method_object(vm, kind, method));
    }
    return vm->signal ? NOTHING : object_value(reference_array(vm, kind->name, members.count, members.items));
}

NATIVE(declared_methods) {
    return declared_methods_or_constructors(vm, arguments, false);
}

NATIVE(declared_constructors) {
    return declared_methods_or_constructors(vm, arguments, true);
}

NATIVE(declared_fields) {
    Class *kind = library_class(vm, "java/lang/reflect/Field"), *class = mirror_class(arguments[0].object);
    VECTOR(void *) members = {0};
    for (uint32_t i = 0; i < class->field_count && !vm->signal; i++) {
        const Field *field = &class->fields[i];
        if (arguments[1].as_int && !(field->access & ACC_PUBLIC)) continue;
        GC_PUSH(&members, member_new(vm, kind, class, field->name, (int32_t)i, field->access, field->info->attributes));
        object_set(vm, VECTOR_LAST(&members), "type", mirror_of_descriptor(vm, field->descriptor));
    }
    return vm->signal ? NOTHING : object_value(reference_array(vm, kind->name, members.count, members.items));
}

/* A record's instance fields are its components, in order. */
NATIVE(record_components) {
    Class *kind = library_class(vm, "java/lang/reflect/RecordComponent");
    Class *method_kind = kind ? library_class(vm, "java/lang/reflect/Method") : NULL,
          *class = mirror_class(arguments[0].object);
    if (!method_kind) return NOTHING;
    VECTOR(void *) members = {0};
    for (uint32_t i = 0; i < class->field_count && !vm->signal; i++) {
        const Field *field = &class->fields[i];
        const Method *accessor = class_declared_method(class, field->name, gc_format("()%s", field->descriptor));
        if (field->access & ACC_STATIC || !accessor) continue;
        GC_PUSH(&members, member_new(vm, kind, class, field->name, 0, 0, component_attributes(class, field->name)));
        object_set(vm, VECTOR_LAST(&members), "type", mirror_of_descriptor(vm, field->descriptor));
        object_set(vm, VECTOR_LAST(&members), "accessor", object_value(method_object(vm, method_kind, accessor)));
    }
    return vm->signal ? NOTHING : object_value(reference_array(vm, kind->name, members.count, members.items));
}

bool convert_arguments(Vm *vm, const Method *method, const Array *given, Slot *slots) {
    int32_t count = 0, length = given ? given->length : 0;
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        if (count++ >= length) continue;
        Class *class = class_of_descriptor(vm, type);
        Value value = array_get(given, count - 1);
        if (!class || !value_convert(vm, &value, 'L', class)) return false;
        *slots++ = value.first;
        if (descriptor_slots(*type) == 2) *slots++ = value.second;
    }
    if (count != length) throw_new(vm, "java/lang/IllegalArgumentException", "wrong number of arguments");
    return count == length;
}

static bool check_receiver(Vm *vm, const Object *receiver, Class *owner, uint16_t access) {
    if (access & ACC_STATIC) return class_initialise(vm, owner);
    if (!receiver)
        throw_null_pointer(vm);
    else if (!class_is_subtype(receiver->class, owner))
        throw_new(vm, "java/lang/IllegalArgumentException", "object is not an instance of declaring class");
    return !vm->signal;
}

NATIVE(wrap_exception) {
    Value cause = vm->result;
    throw_with_message(vm, "java/lang/reflect/InvocationTargetException", NULL);
    if (vm->exception) object_set(vm, vm->exception, "target", cause);
    return NOTHING;
}

NATIVE(box_result) {
    return value_boxed(vm, vm->result, *descriptor_result(reflected_method(arguments[0].object)->descriptor));
}

NATIVE(invoke) {
    Method *method = reflected_method(arguments[0].object);
    bool is_static = method->access & ACC_STATIC;
    Slot slots[MOST_ARGUMENT_SLOTS] = {arguments[1]};
    if (!check_receiver(vm, arguments[1].object, method->owner, method->access) ||
        !convert_arguments(vm, method, arguments[2].array, slots + !is_static))
        return NOTHING;
    return native_try(vm, is_static ? method : class_select(arguments[1].object->class, method), slots, box_result,
                      wrap_exception);
}

NATIVE(new_instance) {
    Method *constructor = reflected_method(arguments[0].object);
    Slot slots[MOST_ARGUMENT_SLOTS];
    if (constructor->owner->access & ACC_ABSTRACT)
        return throw_with_message(vm, "java/lang/InstantiationException", NULL);
    if (!class_initialise(vm, constructor->owner) || !convert_arguments(vm, constructor, arguments[1].array, slots + 1))
        return NOTHING;
    return construct_instance(vm, constructor, slots, wrap_exception);
}

static Field *accessible_field(Vm *vm, const Slot *arguments, bool writes) {
    Field *field = reflected_field(arguments[0].object);
    bool is_forced = object_get(arguments[0].object, "override").first.as_int;
    bool is_constant = field->access & ACC_STATIC || attribute_find(field->owner->file->attributes, "Record");
    const Class *caller = caller_class(vm, 1);
    if (!is_forced && field->access & ACC_PRIVATE && !are_nest_mates(caller, field->owner))
        throw_new(vm, "java/lang/IllegalAccessException", "class %s cannot access the private field %s.%s",
                  class_java_name(caller), class_java_name(field->owner), field->name);
    else if (writes && field->access & ACC_FINAL && (!is_forced || is_constant))
        throw_new(vm, "java/lang/IllegalAccessException", "Can not set the final field %s.%s",
                  class_java_name(field->owner), field->name);
    return !vm->signal && check_receiver(vm, arguments[1].object, field->owner, field->access) ? field : NULL;
}

NATIVE(get_field) {
    const Field *field = accessible_field(vm, arguments, false);
    if (!field) return NOTHING;
    Value value = field_get(arguments[1].object, field);
    char letter = *descriptor_result(native_method(vm)->descriptor);
    if (letter == 'L') return value_boxed(vm, value, field->descriptor[0]);
    return value_convert(vm, &value, field->descriptor[0], class_primitive(vm, letter)) ? value : NOTHING;
}

NATIVE(set_field) {
    const Field *field = accessible_field(vm, arguments, true);
    Class *type = field ? class_of_descriptor(vm, field->descriptor) : NULL;
    char letter = *descriptor_skip(native_method(vm)->descriptor + 1);
    Value value = value_at(arguments + 2, letter);
    if (type && value_convert(vm, &value, letter, type)) field_set(vm, arguments[1].object, field, value);
    return NOTHING;
}

#define FIELD_ACCESS(type)                                                                                             \
    {"get" type, NULL, get_field}, {                                                                                   \
        "set" type, NULL, set_field, NATIVE_SYMBOLIC                                                                   \
    }

NATIVE(has_static_initialiser) {
    return int_value(class_declared_method(mirror_class(arguments[0].object), "<clinit>", "()V") != NULL);
}

const NativeClass reflection_natives[] = {
    NATIVES("java/io/ObjectStreamClass", {"hasStaticInitializer", NULL, has_static_initialiser}),
    NATIVES("java/io/ObjectStreamClass$RecordSupport", {"<clinit>", NULL, native_nothing},
            {"deserializationCtr", NULL, serialization_record_reader}),
    NATIVES("jdk/internal/reflect/ReflectionFactory", {"generateConstructor", NULL, serialization_constructor}),
    NATIVES("java/lang/Class", {"getDeclaredFields0", NULL, declared_fields},
            {"getDeclaredMethods0", NULL, declared_methods}, {"getDeclaredConstructors0", NULL, declared_constructors},
            {"getRecordComponents0", NULL, record_components}),
    NATIVES("java/lang/reflect/Field", FIELD_ACCESS(""), FIELD_ACCESS("Boolean"), FIELD_ACCESS("Byte"),
            FIELD_ACCESS("Char"), FIELD_ACCESS("Short"), FIELD_ACCESS("Int"), FIELD_ACCESS("Long"),
            FIELD_ACCESS("Float"), FIELD_ACCESS("Double")),
    /* Up to JDK 21, and from JDK 18. */
    NATIVES("jdk/internal/reflect/NativeMethodAccessorImpl", {"invoke0", NULL, invoke}),
    NATIVES("jdk/internal/reflect/NativeConstructorAccessorImpl", {"newInstance0", NULL, new_instance}),
    NATIVES("jdk/internal/reflect/DirectMethodHandleAccessor$NativeAccessor", {"invoke0", NULL, invoke}),
    NATIVES("jdk/internal/reflect/DirectConstructorHandleAccessor$NativeAccessor",
            {"newInstance0", NULL, new_instance}),
    {0}};
