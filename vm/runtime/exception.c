/* Throwing and unwinding. */
#include "vm/classfile/null_message.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/describe.h"

enum { DEEPEST_BACKTRACE = 1024 };

bool method_is_hidden(const Method *method) {
    return method->owner->origin == ORIGIN_GENERATED || (method->native && method->native->flags & NATIVE_HIDDEN);
}

static bool builds(const Method *method, const Object *throwable) {
    return (strcmp(method->name, "<init>") == 0 || strcmp(method->name, "fillInStackTrace") == 0) &&
           class_is_subtype(throwable->class, method->owner);
}

static void set_throwable_field(Vm *vm, Object *throwable, const char *name, Value value) {
    field_set(vm, throwable, class_field(vm->known.throwable, name, NULL), value);
}

void throwable_fill_backtrace(Vm *vm, Object *throwable) {
    BacktraceEntry entries[DEEPEST_BACKTRACE];
    int32_t depth = 0;
    for (Walk walk = stack_walk(&vm->stack); depth < DEEPEST_BACKTRACE && walk_next(&walk);) {
        if (method_is_hidden(walk.method) || (depth == 0 && builds(walk.method, throwable))) continue;
        entries[depth++] = (BacktraceEntry){walk.method, walk.pc};
    }
    Array *backtrace = array_new(vm, vm->known.primitive_arrays[TYPE_LONG], 2 * depth);
    if (!backtrace) return;
    memcpy(backtrace->data, entries, (size_t)depth * sizeof *entries);
    set_throwable_field(vm, throwable, "backtrace", object_value(backtrace));
    set_throwable_field(vm, throwable, "depth", int_value(depth));
}

Value throw_object(Vm *vm, Object *throwable) {
    if (!throwable) return throw_null_pointer(vm);
    vm->exception = throwable;
    return vm_signal(vm, SIGNAL_THROW);
}

static Value throwable_static(const Vm *vm, const char *name) {
    return field_get(NULL, class_field(vm->known.throwable, name, NULL));
}

Value throw_with_message(Vm *vm, const char *class_name, Object *message) {
    Class *class = class_load(vm, class_name);
    if (!class) return NOTHING;
    Object *throwable = object_new(vm, class);
    set_throwable_field(vm, throwable, "detailMessage", object_value(message));
    set_throwable_field(vm, throwable, "cause", object_value(throwable));
    set_throwable_field(vm, throwable, "stackTrace", throwable_static(vm, "UNASSIGNED_STACK"));
    set_throwable_field(vm, throwable, "suppressedExceptions", throwable_static(vm, "SUPPRESSED_SENTINEL"));
    throwable_fill_backtrace(vm, throwable);
    return vm->signal == OUTCOME_NO_MEMORY ? NOTHING : throw_object(vm, throwable);
}

Value throw_new(Vm *vm, const char *class_name, const char *format, ...) {
    if (!format) return throw_with_message(vm, class_name, NULL);
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&text, format, arguments);
    va_end(arguments);
    Object *message = string_from_utf8(vm, buffer_text(&text), text.length);
    buffer_free(&text);
    return throw_with_message(vm, class_name, message);
}

Value throw_lacking(Vm *vm, const char *class_name, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&text, format, arguments);
    va_end(arguments);
    const char *message = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    if (vm->in_search && vm->permanent_depth) vm->lacking = message;
    if (!(vm->in_search || vm->options.is_confined) || vm->permanent_depth)
        return throw_with_message(vm, class_name, string_new(vm, message));
    vm->error = message;
    return vm_signal(vm, OUTCOME_UNSUPPORTED);
}

Value throw_null_pointer(Vm *vm) {
    Buffer text = {0};
    Walk top = stack_walk(&vm->stack);
    if (walk_next(&top) && top.method->code && !top.method->native && !method_is_hidden(top.method))
        describe_null_use(&text, top.method->owner->file, top.method->info, top.pc);
    Object *message = text.length ? string_from_utf8(vm, text.data, text.length) : NULL;
    buffer_free(&text);
    return throw_with_message(vm, "java/lang/NullPointerException", message);
}

Value throw_index(Vm *vm, int32_t index, int32_t length) {
    return throw_new(vm, "java/lang/ArrayIndexOutOfBoundsException", "Index %d out of bounds for length %d", index,
                     length);
}

/* By name, because a handler for a class that was never loaded cannot match. */
static bool is_instance(const Object *throwable, const char *class_name) {
    for (const Class *class = throwable->class; class; class = class->super) {
        if (strcmp(class->name, class_name) == 0) return true;
    }
    return false;
}

static Instruction *find_handler(const Method *method, uint32_t pc, const Object *throwable) {
    for (uint32_t i = 0; method->handlers && i < method->code->handler_count; i++) {
        const ExceptionHandler *handler = &method->code->handlers[i];
        if (pc < handler->start || pc >= handler->end) continue;
        if (!handler->type || is_instance(throwable, method->owner->file->constants[handler->type].text))
            return method->handlers[i];
    }
    return NULL;
}

bool exception_unwind(Vm *vm) {
    for (Frame *frame; (frame = stack_top(&vm->stack)); vm->stack.frame--) {
        if (frame->method->native) {
            if (native_catch(vm, frame)) return true;
            continue;
        }
        Instruction *handler = find_handler(frame->method, frame->ip->pc, vm->exception);
        if (!handler) continue;
        frame->slots[code_stack_base(frame->method->code)] = object_slot(vm->exception);
        frame->ip = handler;
        vm->exception = NULL;
        return true;
    }
    return false;
}

bool frame_catches(const Method *method, uint32_t pc, const Object *throwable) {
    for (uint32_t i = 0; method->handlers && i < method->code->handler_count; i++) {
        const ExceptionHandler *handler = &method->code->handlers[i];
        if (handler->type && pc >= handler->start && pc < handler->end &&
            is_instance(throwable, method->owner->file->constants[handler->type].text))
            return true;
    }
    return false;
}

bool exception_is_caught(const Vm *vm) {
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk);) {
        const Method *method = walk.method;
        if (frame_catches(method, walk.pc, vm->exception)) return true;
        /* What leaves an initialiser is thrown again, wrapped, and is judged then. */
        if (strcmp(method->name, "<clinit>") == 0) return true;
    }
    return false;
}

const char *throwable_summary(const Vm *vm, const Object *throwable) {
    const Object *message = field_get(throwable, class_field(vm->known.throwable, "detailMessage", NULL)).first.object;
    return gc_format("%s%s%s", class_java_name(throwable->class), message ? ": " : "",
                     message ? text_description(vm, message) : "");
}
