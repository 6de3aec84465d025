/* The frames of native methods, and the calls that they ask for. */
#include "vm/classfile/descriptor.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/characters.h"

/* A native's three instructions. The middle one never runs: it is the call that a callee returns to. */
enum { STEP_START, STEP_WAIT, STEP_RESUME, STEP_COUNT };

/* What follows the arguments in a native's frame. */
typedef struct NativeFrame {
    Slot scratch[NATIVE_SCRATCH_SLOTS];
    Value result;
    Native then, caught;
    uint64_t epoch; /* these three are set during a call for good */
    bool is_for_good, in_sandbox;
} NativeFrame;

static NativeFrame *native_frame(const Frame *frame) {
    return (NativeFrame *)(frame->slots + frame->method->argument_slots);
}

/* A bit for the first slot of each primitive argument. */
static uint64_t primitive_arguments(const Method *method) {
    uint64_t mask = 0;
    unsigned slot = !(method->access & ACC_STATIC);
    for (const char *type = method->descriptor + 1; *type != ')' && slot < 64; type = descriptor_skip(type)) {
        if (!descriptor_is_reference(*type)) mask |= UINT64_C(1) << slot;
        slot += descriptor_slots(*type);
    }
    return mask;
}

void method_bind_native(Method *method, const NativeEntry *entry) {
    uint16_t result_slots = (uint16_t)descriptor_slots(*descriptor_result(method->descriptor));
    Instruction *steps = gc_allocate(STEP_COUNT * sizeof *steps);
    steps[STEP_START] = (Instruction){
        .handler = operation_handler(OP_NATIVE), .a = entry->flags & NATIVE_UNREPEATABLE, .b = result_slots};
    if (entry->flags & NATIVE_IF_SYMBOLIC) steps[STEP_START].handler = operation_handler(OP_NATIVE_GUARD);
    if (!(entry->flags & NATIVE_SYMBOLIC)) steps[STEP_START].index = primitive_arguments(method);
    steps[STEP_WAIT] = (Instruction){.b = 2, .c = (uint16_t)(method->argument_slots + NATIVE_SCRATCH_SLOTS)};
    steps[STEP_RESUME] = (Instruction){.handler = operation_handler(OP_NATIVE_RESUME), .b = result_slots};
    method->native = entry;
    method->entry = method->instructions = steps;
    method->instruction_count = STEP_COUNT;
    method->frame_size = method->argument_slots + sizeof(NativeFrame) / sizeof(Slot);
}

Method *native_define(Vm *vm, const char *name, const char *descriptor, Native function) {
    NativeEntry *entry = gc_allocate(sizeof *entry);
    *entry = (NativeEntry){name, descriptor, function, NATIVE_SYMBOLIC | NATIVE_HIDDEN};
    Method *method = vm_retain(vm, gc_allocate(sizeof *method));
    *method = (Method){.owner = vm->known.object,
                       .name = name,
                       .descriptor = descriptor,
                       .access = ACC_STATIC | ACC_NATIVE | ACC_SYNTHETIC,
                       .argument_slots = (uint16_t)descriptor_parameter_slots(descriptor),
                       .vtable_index = -1};
    method_bind_native(method, entry);
    return method;
}

Method *native_method(const Vm *vm) {
    return vm->stack.frame->method;
}

Slot *native_scratch(const Vm *vm) {
    return native_frame(vm->stack.frame)->scratch;
}

const char *native_utf8(Vm *vm, const Object *string) {
    if (text_has_symbols(string))
        throw_lacking(vm, "java/lang/UnsupportedOperationException", "%s.%s on symbolic text is not supported by Muli",
                      class_java_name(native_method(vm)->owner), native_method(vm)->name);
    return string_utf8(vm, string);
}

Value native_request(Vm *vm, Method *method, const Slot *arguments, Native then, Native caught, bool for_good) {
    Frame *frame = vm->stack.frame;
    if (frame->slots > vm->stack.slot_limit) return throw_with_message(vm, "java/lang/StackOverflowError", NULL);
    NativeFrame *own = native_frame(frame);
    own->then = then;
    own->caught = caught;
    own->is_for_good = for_good;
    if (for_good) {
        own->epoch = vm->epoch;
        own->in_sandbox = vm->in_sandbox;
        vm->epoch = 0;
        vm->in_sandbox = false;
        vm->permanent_depth++;
    }
    frame->ip = &frame->method->instructions[STEP_WAIT];
    stack_push(&vm->stack, method, arguments);
    return vm_signal(vm, SIGNAL_RESUME);
}

Value native_call(Vm *vm, Method *method, const Slot *arguments, Native then) {
    return native_request(vm, method, arguments, then, NULL, false);
}

Value native_try(Vm *vm, Method *method, const Slot *arguments, Native then, Native caught) {
    return native_request(vm, method, arguments, then, caught, false);
}

Value native_call_for_good(Vm *vm, Method *method, const Slot *arguments, Native then) {
    return native_request(vm, method, arguments, then, NULL, true);
}

Value native_continue(Vm *vm, Native then) {
    Frame *frame = vm->stack.frame;
    NativeFrame *own = native_frame(frame);
    own->then = then;
    own->is_for_good = false;
    frame->ip = &frame->method->instructions[STEP_RESUME];
    return vm_signal(vm, SIGNAL_RESUME);
}

Value native_retry_caller(Vm *vm, Slot *arguments) {
    (void)arguments;
    vm->stack.frame--;
    stack_top(&vm->stack);
    return vm_signal(vm, SIGNAL_RESUME);
}

static void end_call(Vm *vm, NativeFrame *own) {
    if (!own->is_for_good) return;
    own->is_for_good = false;
    vm->epoch = own->epoch;
    vm->in_sandbox = own->in_sandbox;
    vm->permanent_depth--;
}

Value native_resume(Vm *vm) {
    Frame *frame = vm->stack.frame;
    NativeFrame *own = native_frame(frame);
    end_call(vm, own);
    vm->result = own->result;
    return own->then ? own->then(vm, frame->slots) : own->result;
}

bool native_catch(Vm *vm, Frame *frame) {
    if (frame->ip != &frame->method->instructions[STEP_WAIT]) return false;
    NativeFrame *own = native_frame(frame);
    end_call(vm, own);
    if (!own->caught) return false;
    own->then = own->caught;
    own->result = object_value(vm->exception);
    vm->exception = NULL;
    frame->ip++;
    return true;
}

Value native_fall_back(Vm *vm, Slot *arguments) {
    (void)arguments;
    Frame *frame = vm->stack.frame;
    Method *method = frame->method;
    if (!method->code)
        return throw_lacking(vm, "java/lang/UnsatisfiedLinkError", "%s.%s%s has no bytecode to fall back on",
                             class_java_name(method->owner), method->name, method->descriptor);
    if (!method->original) {
        Method *original = gc_allocate(sizeof *original);
        *original = *method;
        original->native = NULL;
        if (!method_translate(vm, original)) return NOTHING;
        method->original = original;
    }
    frame->method = method->original;
    frame->ip = frame->method->entry;
    return vm_signal(vm, SIGNAL_RESUME);
}

void interpreter_return(Vm *vm, Value result) {
    stack_top(&vm->stack);
    vm->stack.frame--;
    Frame *caller = stack_top(&vm->stack);
    slots_store(caller->slots + caller->ip->c, result, caller->ip->b);
    caller->ip++;
}
