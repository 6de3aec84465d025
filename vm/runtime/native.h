/* Writing a method in C.
 *
 * A native gets its arguments, the receiver first and a long or double in two slots, and returns its result. It runs
 * in a frame of its own. To do anything else it returns what one of the functions below returns; where such a function
 * gives false or NULL instead, it has raised a signal, and the native must return NOTHING at once. After a signal that
 * is not an exception the native is run again from its start, so it must not have changed anything by then.
 *
 * A native never calls the interpreter. It asks for a call and names the function that goes on afterwards, and keeps
 * what it needs in its scratch slots, which are copied with the frame when a choice splits the path. */
#pragma once

#include "vm/runtime/pin.h"
#include "vm/runtime/strings.h"
#include "vm/runtime/vm.h"

typedef Value (*Native)(Vm *vm, Slot *arguments);

enum {
    /* The arguments may be symbolic. Otherwise the primitives, strings and files among them are made concrete first. */
    NATIVE_SYMBOLIC = 1,
    /* Stack traces leave its frame out. */
    NATIVE_HIDDEN = 2,
    /* A call sets Vm.is_unrepeatable. */
    NATIVE_UNREPEATABLE = 4,
    /* It is only called if a primitive argument is symbolic. Otherwise the bytecode runs, at hardly any cost. */
    NATIVE_IF_SYMBOLIC = 8,
};

typedef struct NativeEntry {
    const char *name;
    const char *descriptor;
    Native function;
    uint32_t flags;
} NativeEntry;

enum { NATIVE_SCRATCH_SLOTS = 6 };

/* The running native's method and its scratch slots, which start out undefined. */
Method *native_method(const Vm *vm);
Slot *native_scratch(const Vm *vm);

/* Calls exactly this method (see class_select), without initialising its class, and then `then`, which finds the
 * result in Vm.result. With a NULL `then` that result is the native's own. */
Value native_call(Vm *vm, Method *method, const Slot *arguments, Native then);

/* The same, but if the call throws, `caught` goes on, and finds the throwable in Vm.result. */
Value native_try(Vm *vm, Method *method, const Slot *arguments, Native then, Native caught);

/* The same as native_call(), but no trail undoes what the call does. For the library's own lazy set-up. */
Value native_call_for_good(Vm *vm, Method *method, const Slot *arguments, Native then);

/* Goes on in `then`, which from now on is the function that runs again after a signal. */
Value native_continue(Vm *vm, Native then);

/* Leaves without returning, so that the frame below is still at the instruction that has pushed this one. */
Value native_retry_caller(Vm *vm, Slot *arguments);

/* Runs the bytecode that the native replaces, on the arguments as they now are. */
Value native_fall_back(Vm *vm, Slot *arguments);

/* A static method of the VM's own, which stack traces leave out. It may take symbolic arguments. */
Method *native_define(Vm *vm, const char *name, const char *descriptor, Native function);

/* True if the class is initialised or being so. Otherwise the initialiser runs, and then the same function again. */
bool class_initialise(Vm *vm, Class *class);

/* Throws a new instance of a JDK class with that message, which may be NULL. No constructor runs. */
Value throw_new(Vm *vm, const char *class_name, const char *format, ...) __attribute__((format(printf, 3, 4)));
Value throw_with_message(Vm *vm, const char *class_name, Object *message);
Value throw_object(Vm *vm, Object *throwable);
Value throw_null_pointer(Vm *vm);
Value throw_index(Vm *vm, int32_t index, int32_t length);

/* For what this VM lacks. In a search or a test the path fails as unsupported, which no handler can hide. Elsewhere it
 * throws. */
Value throw_lacking(Vm *vm, const char *class_name, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* For a string that has been made concrete, as a native's arguments are. Any other fails the path as unsupported. */
const char *native_utf8(Vm *vm, const Object *string);

/* Whether a catch clause on the stack waits for Vm.exception. A finally does not count. */
bool exception_is_caught(const Vm *vm);
bool frame_catches(const Method *method, uint32_t pc, const Object *throwable);

/* Its class and its message, on the collected heap, without running any of its code. */
const char *throwable_summary(const Vm *vm, const Object *throwable);

/* Throwable.backtrace holds a long[] of these, the top frame first. */
typedef struct BacktraceEntry {
    Method *method;
    uint64_t pc;
} BacktraceEntry;

/* What Throwable.fillInStackTrace() does: sets `backtrace` and `depth`, without the throwable's own constructors. */
void throwable_fill_backtrace(Vm *vm, Object *throwable);

/* A new free variable on this path. */
Term *variable_declare(Vm *vm, PrimitiveType type, const char *name);

/* Gives the fields that a class of the original implementation marks as free their variables: those of the object, or
 * the static ones if it is NULL. */
void declare_free_fields(Vm *vm, Class *class, Object *object);

/* Builds the term for a JVM operation, and with --overflow exclude constrains it not to overflow. */
Term *symbolic_apply(Vm *vm, TermOperator operation, PrimitiveType type, Term *left, Term *right);

/* Ends the path as Muli.fail() does. */
Value path_fail(Vm *vm);

/* Raises OUTCOME_TICK, OUTCOME_EXITED and the like. */
static inline Value vm_signal(Vm *vm, Outcome outcome) {
    vm->signal = (uint8_t)outcome;
    return NOTHING;
}
