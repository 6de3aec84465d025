/* java.lang.reflect.Proxy: one generated class for each list of interfaces. Its methods box their arguments and pass
 * them to the handler, with a java.lang.reflect.Method that the class's initialiser has made. */
#include "vm/natives/invoke/adapt.h"
#include "vm/natives/natives.h"

#define PROXY "java/lang/reflect/Proxy"
#define HANDLER_TYPE "Ljava/lang/reflect/InvocationHandler;"
#define METHOD_TYPE "Ljava/lang/reflect/Method;"

static const char ILLEGAL_ARGUMENT[] = "java/lang/IllegalArgumentException";

static bool is_instance_of(Vm *vm, const Object *object, const char *class_name) {
    Class *class = class_load(vm, class_name);
    return class && class_is_subtype(object->class, class);
}

/* A checked exception that the method does not declare is wrapped. */
NATIVE(rethrow) {
    Object *thrown = vm->result.first.object;
    const Array *declared = object_get(arguments[1].object, "exceptionTypes").first.array;
    bool may_pass =
        is_instance_of(vm, thrown, "java/lang/RuntimeException") || is_instance_of(vm, thrown, "java/lang/Error");
    for (int32_t i = 0; i < declared->length; i++)
        may_pass |= class_is_subtype(thrown->class, mirror_class(array_get(declared, i).first.object));
    if (may_pass) return throw_object(vm, thrown);
    throw_with_message(vm, "java/lang/reflect/UndeclaredThrowableException", NULL);
    if (vm->exception) object_set(vm, vm->exception, "cause", object_value(thrown));
    return NOTHING;
}

/* Takes the proxy, the method and its arguments. */
NATIVE(dispatch) {
    Object *handler = object_get(arguments[0].object, "h").first.object;
    const Class *interface = class_load(vm, "java/lang/reflect/InvocationHandler");
    if (!interface) return NOTHING;
    return native_try(vm, class_select(handler->class, class_method(interface, "invoke", NULL)),
                      (Slot[]){object_slot(handler), arguments[0], arguments[1], arguments[2]}, NULL, rethrow);
}

/* Takes a class and the index of one of its methods. */
NATIVE(reflect_method) {
    Class *kind = library_class(vm, "java/lang/reflect/Method");
    return object_value(kind ? method_object(vm, kind, &mirror_class(arguments[0].object)->methods[arguments[1].as_int])
                             : NULL);
}

static const char *method_field(size_t index) {
    return gc_format("m%zu", index);
}

static void build_method(Builder *builder, const Method *method, size_t index) {
    const char *result = descriptor_result(method->descriptor);
    const char *boxed =
        *result == 'V' || descriptor_is_reference(*result) ? result : type_from_name(box_class_name(*result));
    builder_method(builder, ACC_PUBLIC | ACC_FINAL, method->name, method->descriptor);
    emit(builder, JVM_ALOAD_0);
    emit_member(builder, JVM_GETSTATIC, NULL, method_field(index), METHOD_TYPE);
    emit_boxed_arguments(builder, method->descriptor);
    emit_native(builder, "dispatch", "(" OBJECT_TYPE METHOD_TYPE "[" OBJECT_TYPE ")" OBJECT_TYPE, dispatch);
    emit_conversion(builder, OBJECT_TYPE, boxed);
    emit_conversion(builder, boxed, result);
    emit_return(builder, result);
}

static void build_initialisers(Builder *builder, const Methods *methods) {
    builder_method(builder, ACC_STATIC, "<clinit>", "()V");
    for (size_t i = 0; i < methods->count; i++) {
        const Method *method = methods->items[i];
        builder_field(builder, ACC_PRIVATE | ACC_STATIC | ACC_FINAL, method_field(i), METHOD_TYPE);
        emit_constant(builder, &(Constant){CONSTANT_CLASS, .text = method->owner->name});
        emit_int(builder, (int32_t)(method - method->owner->methods));
        emit_native(builder, "reflect", "(" CLASS_TYPE "I)" METHOD_TYPE, reflect_method);
        emit_member(builder, JVM_PUTSTATIC, NULL, method_field(i), METHOD_TYPE);
    }
    emit(builder, JVM_RETURN);

    builder_method(builder, ACC_PUBLIC, "<init>", "(" HANDLER_TYPE ")V");
    emit(builder, JVM_ALOAD_0);
    emit(builder, JVM_ALOAD_1);
    emit_member(builder, JVM_INVOKESPECIAL, PROXY, "<init>", "(" HANDLER_TYPE ")V");
    emit(builder, JVM_RETURN);
}

/* Of methods with one signature, the handler gets that of the first interface, or one that overrides it. */
static void add_methods(Methods *methods, const Class *class) {
    for (uint32_t i = 0; i < class->method_count; i++) {
        Method *method = &class->methods[i];
        bool is_new = (method->access & (ACC_PUBLIC | ACC_STATIC | ACC_FINAL)) == ACC_PUBLIC && *method->name != '<';
        VECTOR_EACH (known, methods) {
            if (!is_new || strcmp((*known)->name, method->name) != 0 ||
                strcmp((*known)->descriptor, method->descriptor) != 0)
                continue;
            if ((*known)->owner->access & ACC_INTERFACE && class_is_subtype(method->owner, (*known)->owner))
                *known = method;
            is_new = false;
        }
        if (is_new) GC_PUSH(methods, method);
    }
}

static Class *interface_at(const Array *interfaces, int32_t index) {
    return mirror_class(array_get(interfaces, index).first.object);
}

static bool check_interfaces(Vm *vm, const Array *interfaces) {
    if (!interfaces) throw_null_pointer(vm);
    for (int32_t i = 0; interfaces && !vm->signal && i < interfaces->length; i++) {
        const Class *class = array_get(interfaces, i).first.object ? interface_at(interfaces, i) : NULL;
        if (!class)
            throw_null_pointer(vm);
        else if (!(class->access & ACC_INTERFACE))
            throw_new(vm, ILLEGAL_ARGUMENT, "%s is not an interface", class_java_name(class));
        else if (attribute_find(class->file->attributes, "PermittedSubclasses"))
            throw_new(vm, ILLEGAL_ARGUMENT, "%s is a sealed interface", class_java_name(class));
        for (int32_t k = 0; !vm->signal && k < i; k++) {
            if (interface_at(interfaces, k) == class)
                throw_new(vm, ILLEGAL_ARGUMENT, "repeated interface: %s", class_java_name(class));
        }
    }
    return !vm->signal;
}

static Class *define_proxy(Vm *vm, const Array *interfaces) {
    Builder builder = builder_begin(vm, "jdk/proxy1/$Proxy", PROXY);
    builder.file->access = ACC_PUBLIC | ACC_FINAL;
    Methods methods = {0};
    add_methods(&methods, vm->known.object);
    for (int32_t i = 0; i < interfaces->length; i++) {
        const Class *interface = interface_at(interfaces, i);
        builder_interface(&builder, interface->name);
        add_methods(&methods, interface);
        for (uint32_t k = 0; k < interface->all_interface_count; k++)
            add_methods(&methods, interface->all_interfaces[k]);
    }
    for (size_t i = 0; i < methods.count; i++) build_method(&builder, methods.items[i], i);
    build_initialisers(&builder, &methods);
    Class *class = builder_define(&builder, ILLEGAL_ARGUMENT);
    if (class) GC_PUSH(&library_state(vm)->proxies, class);
    return class;
}

/* NULL after throwing. */
static Class *proxy_class(Vm *vm, const Array *interfaces) {
    if (!check_interfaces(vm, interfaces)) return NULL;
    VECTOR_EACH (known, &library_state(vm)->proxies) {
        bool is_same = (*known)->interface_count == (uint32_t)interfaces->length;
        for (int32_t i = 0; is_same && i < interfaces->length; i++)
            is_same = (*known)->interfaces[i] == interface_at(interfaces, i);
        if (is_same) return *known;
    }
    return define_proxy(vm, interfaces);
}

NATIVE(get_proxy_class) {
    Class *class = proxy_class(vm, arguments[1].array);
    return object_value(class ? class_mirror(vm, class) : NULL);
}

NATIVE(new_proxy) {
    Class *class = proxy_class(vm, arguments[1].array);
    if (!class || !class_initialise(vm, class)) return NOTHING;
    return construct_instance(vm, class_declared_method(class, "<init>", NULL), (Slot[]){{0}, arguments[2]}, NULL);
}

static bool is_proxy(const Class *class) {
    return class->origin == ORIGIN_GENERATED && class->super && strcmp(class->super->name, PROXY) == 0;
}

NATIVE(is_proxy_class) {
    return arguments[0].object ? int_value(is_proxy(mirror_class(arguments[0].object))) : throw_null_pointer(vm);
}

NATIVE(box_default_result) {
    return value_boxed(vm, vm->result, *descriptor_result(reflected_method(arguments[1].object)->descriptor));
}

NATIVE(invoke_default) {
    if (!arguments[0].object || !arguments[1].object) return throw_null_pointer(vm);
    Method *method = reflected_method(arguments[1].object);
    Slot slots[MOST_ARGUMENT_SLOTS] = {arguments[0]};
    if (!is_proxy(arguments[0].object->class))
        return throw_new(vm, ILLEGAL_ARGUMENT, "'proxy' is not a proxy instance");
    if (!method->code || method->access & ACC_STATIC || !(method->owner->access & ACC_INTERFACE) ||
        !class_is_subtype(arguments[0].object->class, method->owner))
        return throw_new(vm, ILLEGAL_ARGUMENT, "%s.%s is not a default method of this proxy",
                         class_java_name(method->owner), method->name);
    return convert_arguments(vm, method, arguments[2].array, slots + 1)
               ? native_call(vm, method, slots, box_default_result)
               : NOTHING;
}

const NativeClass proxy_natives[] = {
    NATIVES(PROXY, {"<clinit>", NULL, native_nothing}, {"getProxyClass", NULL, get_proxy_class},
            {"newProxyInstance", NULL, new_proxy}, {"isProxyClass", NULL, is_proxy_class}),
    NATIVES("java/lang/reflect/InvocationHandler", {"invokeDefault", NULL, invoke_default}),
    {0}};
