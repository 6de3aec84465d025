/* Class initialisation, as a native method that calls the initialisers one after the other.
 * That of the program's own classes is trailed like any other write; the library's is for good. */
#include "vm/classfile/descriptor.h"
#include "vm/runtime/constants.h"
#include "vm/runtime/free/access.h"
#include "vm/runtime/operations.h"

/* The initialiser's scratch slots. */
enum { RECORDING, SLOT_LIMIT };

/* A library class is initialised once for all paths, so how deep one path's stack happens to be must not matter. */
enum { RESERVED_SLOTS = 1 << 15 };

static void set_state(Vm *vm, Class *class, ClassState state) {
    if (class->is_undone && vm->epoch) {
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

/* In the order of JVMS 5.5: left to right, each interface after its own superinterfaces. */
static Class *waiting_interface(const Class *class) {
    for (uint32_t i = 0; i < class->interface_count; i++) {
        Class *direct = class->interfaces[i], *above = waiting_interface(direct);
        if (above) return above;
        if (direct->state > CLASS_INITIALISING && has_default_method(direct)) return direct;
    }
    return NULL;
}

/* The next supertype that must be initialised before the class, or NULL. */
static Class *waiting_supertype(const Class *class) {
    if (class->access & ACC_INTERFACE) return NULL;
    return class->super && class->super->state > CLASS_INITIALISING ? class->super : waiting_interface(class);
}

void declare_free_fields(Vm *vm, Class *class, Object *object) {
    for (; class && class->has_free_fields; class = object ? class->super : NULL) {
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (!field->info->is_free || !object != !!(field->access & ACC_STATIC)) continue;
            Value value = descriptor_is_reference(field->descriptor[0])
                              ? object_value(part_declare(vm, type_of_field(vm, NULL, field), field->name))
                              : term_value(variable_declare(vm, letter_type(field->descriptor[0]), field->name));
            if (vm->signal) return;
            field_set(vm, object, field, value);
        }
    }
}

static void finish(Vm *vm, bool has_succeeded) {
    constants_end(vm, native_scratch(vm)[RECORDING].pointer, has_succeeded);
    if (native_scratch(vm)[SLOT_LIMIT].pointer) vm->stack.slot_limit = native_scratch(vm)[SLOT_LIMIT].pointer;
}

static Value succeed(Vm *vm, Slot *arguments) {
    finish(vm, true);
    set_state(vm, arguments[0].pointer, CLASS_INITIALISED);
    return NOTHING;
}

static Value fail(Vm *vm, Slot *arguments) {
    Class *class = arguments[0].pointer;
    Object *cause = vm->result.first.object;
    finish(vm, false);
    /* The next path tries again. */
    if (!class->is_undone && (vm->in_search || vm->in_sandbox)) {
        class->state = CLASS_LINKED;
        trail_word(&vm->trail, &class->state);
    }
    set_state(vm, class, CLASS_FAILED);
    if (vm->lacking && !vm->permanent_depth && vm->in_search) {
        vm->error = vm->lacking;
        vm->lacking = NULL;
        return vm_signal(vm, OUTCOME_UNSUPPORTED);
    }
    Class *error = class_load(vm, "java/lang/Error");
    if (!error) return NOTHING;
    if (class_is_subtype(cause->class, error)) return throw_object(vm, cause);
    throw_with_message(vm, "java/lang/ExceptionInInitializerError", NULL);
    if (vm->exception) object_set(vm, vm->exception, "cause", object_value(cause));
    return NOTHING;
}

static Value proceed(Vm *vm, Slot *arguments) {
    Class *class = arguments[0].pointer;
    Slot supertype = {.pointer = waiting_supertype(class)};
    if (supertype.pointer) return native_try(vm, vm->initialiser, &supertype, proceed, fail);
    native_scratch(vm)[RECORDING].pointer = constants_begin(vm, class);
    declare_free_fields(vm, class, NULL);
    Method *initialiser = class_declared_method(class, "<clinit>", "()V");
    if (vm->signal || !initialiser || !(initialiser->access & ACC_STATIC)) return succeed(vm, arguments);
    return native_request(vm, initialiser, NULL, succeed, fail, !class->is_undone);
}

static Value initialise(Vm *vm, Slot *arguments) {
    Class *class = arguments[0].pointer;
    if (class->state <= CLASS_INITIALISING) return NOTHING;
    if (class->state == CLASS_FAILED)
        return throw_new(vm, "java/lang/NoClassDefFoundError", "Could not initialize class %s", class_java_name(class));
    bool takes_reserve = !class->is_undone && vm->stack.slot_limit == stack_usual_limit(&vm->stack);
    if (!takes_reserve && arguments > vm->stack.slot_limit)
        return throw_with_message(vm, "java/lang/StackOverflowError", NULL);
    native_scratch(vm)[RECORDING].pointer = NULL;
    native_scratch(vm)[SLOT_LIMIT].pointer = takes_reserve ? vm->stack.slot_limit : NULL;
    if (takes_reserve) vm->stack.slot_limit += RESERVED_SLOTS;
    if (!vm->permanent_depth) vm->lacking = NULL;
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
