/* The methods of java.lang.invoke that are replaced: MethodHandles and its Lookup, which make the handles. */
#include "vm/natives/invoke/handles.h"
#include "vm/natives/invoke/invoke.h"
#include "vm/natives/natives.h"

#define PACKAGE "java/lang/invoke/"
#define LOOKUP_TYPE "L" PACKAGE "MethodHandles$Lookup;"

/* The values of Lookup.lookupModes() for a class's own lookup, and for publicLookup(). */
enum { MODES_FULL = 0x5F, MODES_UNCONDITIONAL = 0x20 };

static const char ILLEGAL_ACCESS[] = "java/lang/IllegalAccessException";

static Value refuse(Vm *vm, Slot *arguments) {
    (void)arguments;
    const Method *method = native_method(vm);
    return throw_lacking(vm, "java/lang/UnsupportedOperationException", "%s.%s is not supported by Muli; use a lambda",
                         class_java_name(method->owner), method->name);
}

/* Throws if one of the first arguments, all of which are references, is null. */
static bool has_null(Vm *vm, const Slot *arguments, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        if (arguments[i].object) continue;
        throw_null_pointer(vm);
        return true;
    }
    return false;
}

static Value new_lookup(Vm *vm, Class *class, int32_t modes) {
    Class *lookup_class = class_load(vm, PACKAGE "MethodHandles$Lookup");
    if (!lookup_class) return NOTHING;
    Object *lookup = object_new(vm, lookup_class);
    object_set(vm, lookup, "lookupClass", object_value(class_mirror(vm, class)));
    object_set(vm, lookup, "allowedModes", int_value(modes));
    return object_value(lookup);
}

static Value own_lookup(Vm *vm, Slot *arguments) {
    (void)arguments;
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk);)
        if (!walk.method->native && walk.method->owner->origin != ORIGIN_GENERATED)
            return new_lookup(vm, walk.method->owner, MODES_FULL);
    return new_lookup(vm, vm->known.object, MODES_FULL);
}

static Value public_lookup(Vm *vm, Slot *arguments) {
    (void)arguments;
    return new_lookup(vm, vm->known.object, MODES_UNCONDITIONAL);
}

static Value private_lookup_in(Vm *vm, Slot *arguments) {
    return has_null(vm, arguments, 2) ? NOTHING : new_lookup(vm, mirror_class(arguments[0].object), MODES_FULL);
}

static Value lookup_in(Vm *vm, Slot *arguments) {
    return has_null(vm, arguments, 2) ? NOTHING : new_lookup(vm, mirror_class(arguments[1].object), MODES_FULL);
}

static Value access_class(Vm *vm, Slot *arguments) {
    return has_null(vm, arguments, 2) ? NOTHING : object_value(arguments[1].object);
}

static Value ensure_initialised(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 2) || !class_initialise(vm, mirror_class(arguments[1].object))) return NOTHING;
    return object_value(arguments[1].object);
}

/* For the arguments (lookup, class, name, type). NULL after throwing. */
static const Field *find_field(Vm *vm, const Slot *arguments, bool is_static) {
    if (has_null(vm, arguments, 4)) return NULL;
    const Class *class = mirror_class(arguments[1].object);
    const char *name = native_utf8(vm, arguments[2].object);
    const Field *field = class_field(class, name, type_from_class(mirror_class(arguments[3].object)));
    if (field && !(field->access & ACC_STATIC) == !is_static) return field;
    throw_new(vm, field ? ILLEGAL_ACCESS : "java/lang/NoSuchFieldException", "no such field: %s.%s",
              class_java_name(class), name);
    return NULL;
}

static Value field_var_handle(Vm *vm, Class *holder, const Field *field) {
    Class *type = class_of_descriptor(vm, field->descriptor);
    if (!type) return NOTHING;
    return var_handle_new(
        vm, (Variable){field->access & ACC_STATIC ? VARIABLE_STATIC : VARIABLE_FIELD, holder, type, field});
}

static Value find_var_handle(Vm *vm, Slot *arguments) {
    const Field *field = find_field(vm, arguments, strstr(native_method(vm)->name, "Static"));
    return field ? field_var_handle(vm, mirror_class(arguments[1].object), field) : NOTHING;
}

static Value unreflect_var_handle(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 2)) return NOTHING;
    const Field *field = reflected_field(arguments[1].object);
    return field_var_handle(vm, field->owner, field);
}

static Value array_element_var_handle(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 1)) return NOTHING;
    Class *array = mirror_class(arguments[0].object);
    if (!array->component)
        return throw_new(vm, "java/lang/IllegalArgumentException", "not an array: %s", class_java_name(array));
    return var_handle_new(vm, (Variable){VARIABLE_ELEMENT, array, array->component});
}

static Value view_var_handle(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 2)) return NOTHING;
    const Class *view = mirror_class(arguments[0].object);
    if (!view->component || !strchr("CSIJFD", view->component->letter))
        return throw_new(vm, "java/lang/UnsupportedOperationException", "no view as %s", class_java_name(view));
    bool is_buffer = strstr(native_method(vm)->name, "Buffer");
    Class *holder = class_load(vm, is_buffer ? "java/nio/ByteBuffer" : "[B");
    if (!holder) return NOTHING;
    const Field *big_endian = class_field(arguments[1].object->class, "BIG_ENDIAN", NULL);
    return var_handle_new(vm,
                          (Variable){is_buffer ? VARIABLE_BUFFER_VIEW : VARIABLE_ARRAY_VIEW, holder, view->component,
                                     .is_big_endian = field_get(NULL, big_endian).first.object == arguments[1].object});
}

static Value member_handle(Vm *vm, HandleKind kind, const Class *class, const char *name, const char *descriptor) {
    return method_handle_new(vm, &(Constant){CONSTANT_METHOD_HANDLE, kind, .member = {class->name, name, descriptor}});
}

/* A getter or a setter, as the running native's name says. */
static Value field_handle(Vm *vm, const Class *class, const Field *field) {
    bool is_static = field->access & ACC_STATIC;
    if (strstr(native_method(vm)->name, "Getter"))
        return member_handle(vm, is_static ? HANDLE_GET_STATIC : HANDLE_GET_FIELD, class, field->name,
                             field->descriptor);
    if (field->access & ACC_FINAL)
        return throw_new(vm, ILLEGAL_ACCESS, "final field has no write access: %s", field->name);
    return member_handle(vm, is_static ? HANDLE_PUT_STATIC : HANDLE_PUT_FIELD, class, field->name, field->descriptor);
}

static Value find_field_handle(Vm *vm, Slot *arguments) {
    const Field *field = find_field(vm, arguments, strstr(native_method(vm)->name, "Static"));
    return field ? field_handle(vm, mirror_class(arguments[1].object), field) : NOTHING;
}

static Value unreflect_field(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 2)) return NOTHING;
    const Field *field = reflected_field(arguments[1].object);
    return field_handle(vm, field->owner, field);
}

static Value method_handle(Vm *vm, HandleKind kind, const Class *class, const char *name, const char *descriptor) {
    const Method *method = kind == HANDLE_NEW_INVOKE_SPECIAL ? class_declared_method(class, name, descriptor)
                           : *name == '<'                    ? NULL
                                                             : class_method(class, name, descriptor);
    if (!method || !(method->access & ACC_STATIC) != (kind != HANDLE_INVOKE_STATIC))
        return throw_new(vm, method ? ILLEGAL_ACCESS : "java/lang/NoSuchMethodException", "no such method: %s.%s%s",
                         class_java_name(class), name, descriptor);
    if (kind == HANDLE_INVOKE_VIRTUAL && class->access & ACC_INTERFACE) kind = HANDLE_INVOKE_INTERFACE;
    return member_handle(vm, kind, class, method->name, method->descriptor);
}

static Value find_method(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 4)) return NOTHING;
    const char *finder = native_method(vm)->name;
    HandleKind kind = strstr(finder, "Static")    ? HANDLE_INVOKE_STATIC
                      : strstr(finder, "Special") ? HANDLE_INVOKE_SPECIAL
                                                  : HANDLE_INVOKE_VIRTUAL;
    return method_handle(vm, kind, mirror_class(arguments[1].object), native_utf8(vm, arguments[2].object),
                         method_type_descriptor(arguments[3].object));
}

static Value find_constructor(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 3)) return NOTHING;
    return method_handle(vm, HANDLE_NEW_INVOKE_SPECIAL, mirror_class(arguments[1].object), "<init>",
                         method_type_descriptor(arguments[2].object));
}

static Value unreflect_executable(Vm *vm, Slot *arguments) {
    if (has_null(vm, arguments, 2)) return NOTHING;
    const Object *reflected = arguments[1].object;
    const Class *class = mirror_class(object_get(reflected, "clazz").first.object);
    const Array *parameters = object_get(reflected, "parameterTypes").first.array;
    if (!class_field(reflected->class, "returnType", NULL))
        return method_handle(vm, HANDLE_NEW_INVOKE_SPECIAL, class, "<init>", descriptor_of_mirrors(parameters, NULL));
    bool is_static = object_get(reflected, "modifiers").first.as_int & ACC_STATIC;
    return method_handle(vm, is_static ? HANDLE_INVOKE_STATIC : HANDLE_INVOKE_VIRTUAL, class,
                         native_utf8(vm, object_get(reflected, "name").first.object),
                         descriptor_of_mirrors(parameters, object_get(reflected, "returnType").first.object));
}

/* A NULL descriptor stands for every method of that name. */
static const NativeEntry method_handles[] = {
    {"lookup", "()" LOOKUP_TYPE, own_lookup},
    {"publicLookup", NULL, public_lookup},
    {"privateLookupIn", NULL, private_lookup_in},
    {"arrayElementVarHandle", NULL, array_element_var_handle},
    {"byteArrayViewVarHandle", NULL, view_var_handle},
    {"byteBufferViewVarHandle", NULL, view_var_handle},
    {"insertArguments", NULL, handle_insert_arguments},
    {"dropArguments", "(" METHOD_HANDLE_TYPE "I[" CLASS_TYPE ")" METHOD_HANDLE_TYPE, handle_drop_arguments},
    {0},
};

static const NativeEntry lookup[] = {
    {"in", NULL, lookup_in},
    {"accessClass", NULL, access_class},
    {"ensureInitialized", NULL, ensure_initialised},
    {"findVarHandle", NULL, find_var_handle},
    {"findStaticVarHandle", NULL, find_var_handle},
    {"unreflectVarHandle", NULL, unreflect_var_handle},
    {"findGetter", NULL, find_field_handle},
    {"findSetter", NULL, find_field_handle},
    {"findStaticGetter", NULL, find_field_handle},
    {"findStaticSetter", NULL, find_field_handle},
    {"unreflectGetter", NULL, unreflect_field},
    {"unreflectSetter", NULL, unreflect_field},
    {"findStatic", NULL, find_method},
    {"findVirtual", NULL, find_method},
    {"findSpecial", NULL, find_method},
    {"findConstructor", NULL, find_constructor},
    {"unreflect", NULL, unreflect_executable},
    {"unreflectConstructor", NULL, unreflect_executable},
    {0},
};

static const NativeEntry method_handle_methods[] = {
    {"asType", NULL, handle_as_type},
    {"bindTo", NULL, handle_bind_to},
    {0},
};

static const NativeEntry var_handle_methods[] = {
    {"fullFence", NULL, native_nothing},
    {"acquireFence", NULL, native_nothing},
    {"releaseFence", NULL, native_nothing},
    {"loadLoadFence", NULL, native_nothing},
    {"storeStoreFence", NULL, native_nothing},
    {"isAccessModeSupported", NULL, var_handle_supports_mode},
    {0},
};

static const struct {
    const char *name;
    const NativeEntry *natives;
} classes[] = {
    {"MethodHandles", method_handles},
    {"MethodHandles$Lookup", lookup},
    {"MethodHandle", method_handle_methods},
    {"VarHandle", var_handle_methods},
};

/* Any other way to a handle, or to a class made at run time, would lead into the JDK's own machinery. */
static bool must_be_refused(const Method *method) {
    const char *result = descriptor_result(method->descriptor);
    return method->access & ACC_PUBLIC && strcmp(method->name, "asFixedArity") != 0 &&
           (!strcmp(result, METHOD_HANDLE_TYPE) || !strcmp(result, VAR_HANDLE_TYPE) ||
            !strncmp(method->name, "define", strlen("define")) || !strncmp(method->name, "reveal", strlen("reveal")));
}

static const NativeEntry *find_in(const NativeEntry *entry, const Method *method) {
    static const NativeEntry initialiser = {"<clinit>", "()V", native_nothing};
    static const NativeEntry refusal = {"", NULL, refuse};
    if (!strcmp(method->name, initialiser.name)) return &initialiser;
    for (; entry->name; entry++)
        if (!strcmp(entry->name, method->name) &&
            (!entry->descriptor || !strcmp(entry->descriptor, method->descriptor)))
            return entry;
    return must_be_refused(method) ? &refusal : NULL;
}

const NativeEntry *invoke_find_native(Vm *vm, const Method *method) {
    (void)vm;
    if (strncmp(method->owner->name, PACKAGE, strlen(PACKAGE)) != 0) return NULL;
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (!strcmp(method->owner->name + strlen(PACKAGE), classes[i].name)) return find_in(classes[i].natives, method);
    return NULL;
}

Method *invoke_link_polymorphic(Vm *vm, Class *owner, const char *name, const char *descriptor) {
    return strcmp(owner->name, PACKAGE "VarHandle") ? method_handle_link(vm, name, descriptor)
                                                    : var_handle_link(vm, name, descriptor);
}
