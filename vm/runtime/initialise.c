/* Class initialisation, as a native method that calls the initialisers one after the other.
 * That of the program's own classes is trailed like any other write; the library's is for good. */
#include "vm/classfile/descriptor.h"
#include "vm/runtime/operations.h"

static void set_state(Vm *vm, Class *class, ClassState state) {
    if (class->origin == ORIGIN_PROGRAM && vm->epoch) {
        vm_write(vm, &class->state, state);
    } else {
        class->state = state;
        class->is_permanent = state == CLASS_INITIALISED;
    }
}

static bool has_default_method(const Class *interface) {
    for (uint32_t i = 0; i < interface->method_count; i++) {
        if (!(interface->methods[i].access & (ACC_ABSTRACT | ACC_STATIC))) return true;
    }
    return false;
}

static Class *waiting_interface(Class *interface) {
    return interface->state > CLASS_INITIALISING && has_default_method(interface) ? interface : NULL;
}

/* The next supertype that must be initialised before the class, or NULL. */
static Class *waiting_supertype(const Class *class) {
    if (class->access & ACC_INTERFACE) return NULL;
    if (class->super && class->super->state > CLASS_INITIALISING) return class->super;
    for (uint32_t i = 0; i < class->interface_count; i++) {
        Class *direct = class->interfaces[i];
        for (uint32_t k = direct->all_interface_count; k-- > 0;) {
            if (waiting_interface(direct->all_interfaces[k])) return direct->all_interfaces[k];
        }
        if (waiting_interface(direct)) return direct;
    }
    return NULL;
}

void declare_free_fields(Vm *vm, Class *class, Object *object) {
    for (; class && class->has_free_fields; class = object ? class->super : NULL) {
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (!field->info->is_free || !object != !!(field->access & ACC_STATIC)) continue;
            if (descriptor_is_reference(field->descriptor[0])) {
                vm_fatal(vm,
                         "%s.%s is a free object or array; those are planned, and only primitives can be free today",
                         class_java_name(class), field->name);
                return;
            }
            field_set(vm, object, field,
                      term_value(variable_declare(vm, letter_type(field->descriptor[0]), field->name)));
        }
    }
}

static Value succeed(Vm *vm, Slot *arguments) {
    set_state(vm, arguments[0].pointer, CLASS_INITIALISED);
    return NOTHING;
}

static Value fail(Vm *vm, Slot *arguments) {
    Object *cause = vm->result.first.object;
    set_state(vm, arguments[0].pointer, CLASS_FAILED);
    Class *error = class_load(vm, "java/lang/Error");
    if (!error) return NOTHING;
    if (class_is_subtype(cause->class, error)) return throw_object(vm, cause);
    throw_with_message(vm, "java/lang/ExceptionInInitializerError", NULL);
    if (vm->exception) object_set(vm, vm->exception, "cause", object_value(cause));
    return NOTHING;
}

static Value proceed(Vm *vm, Slot *arguments) {
    Class *class = arguments[0].pointer;
    bool for_good = class->origin != ORIGIN_PROGRAM;
    Slot supertype = {.pointer = waiting_supertype(class)};
    if (supertype.pointer) return native_request(vm, vm->initialiser, &supertype, proceed, fail, for_good);
    declare_free_fields(vm, class, NULL);
    Method *initialiser = class_declared_method(class, "<clinit>", "()V");
    if (vm->signal || !initialiser || !(initialiser->access & ACC_STATIC)) return succeed(vm, arguments);
    return native_request(vm, initialiser, NULL, succeed, fail, for_good);
}

static Value initialise(Vm *vm, Slot *arguments) {
    Class *class = arguments[0].pointer;
    if (class->state <= CLASS_INITIALISING) return NOTHING;
    if (class->state == CLASS_FAILED)
        return throw_new(vm, "java/lang/NoClassDefFoundError", "Could not initialize class %s", class_java_name(class));
    if (arguments > vm->stack.slot_limit) return throw_with_message(vm, "java/lang/StackOverflowError", NULL);
    set_state(vm, class, CLASS_INITIALISING);
    return proceed(vm, arguments);
}

/* Leaves without returning, so that the frame below is still at the instruction that needed the class. */
static Value retry(Vm *vm, Slot *arguments) {
    (void)arguments;
    vm->stack.frame--;
    stack_top(&vm->stack);
    return vm_signal(vm, SIGNAL_RESUME);
}

static Value initialise_then_retry(Vm *vm, Slot *arguments) {
    return native_call(vm, vm->initialiser, arguments, retry);
}

void initialisers_define(Vm *vm) {
    vm->initialiser = native_define(vm, "<initialise>", "(Ljava/lang/Object;)V", initialise);
    vm->initialiser_then_retry = native_define(vm, "<initialise>", "(Ljava/lang/Object;)V", initialise_then_retry);
}

bool class_initialise(Vm *vm, Class *class) {
    if (class->state <= CLASS_INITIALISING) return true;
    stack_push(&vm->stack, vm->initialiser_then_retry, &(Slot){.pointer = class});
    vm_signal(vm, SIGNAL_RESUME);
    return false;
}
