#include "vm/cases/variation/hints.h"

#include "vm/classfile/opcodes.h"
#include "vm/coverage/reach.h"

/* A longer text with a space in it is a message. */
enum { LONGEST_PHRASE = 10, LONGEST_TEXT = 80, MOST_FROM_INITIALISER = 100 };

static void add_integer(Hints *hints, int64_t value) {
    VECTOR_EACH (known, &hints->integers) {
        if (*known == value) return;
    }
    GC_PUSH(&hints->integers, value);
}

static void add_constant(Hints *hints, const Constant *constant) {
    if (constant->tag == CONSTANT_INTEGER || constant->tag == CONSTANT_LONG) add_integer(hints, constant->bits);
    if (constant->tag == CONSTANT_FLOAT) GC_PUSH(&hints->reals, bits_value(constant->bits, TYPE_FLOAT).first.as_float);
    if (constant->tag == CONSTANT_DOUBLE)
        GC_PUSH(&hints->reals, bits_value(constant->bits, TYPE_DOUBLE).second.as_double);
    size_t length = constant->tag == CONSTANT_STRING ? strlen(constant->text) : 0;
    if (length && length <= (strchr(constant->text, ' ') ? LONGEST_PHRASE : LONGEST_TEXT))
        GC_PUSH(&hints->texts, constant->text);
}

static void add_code(Hints *hints, const Method *method, size_t most) {
    const Code *code = method ? method->code : NULL;
    size_t limit = hints->integers.count + hints->texts.count + most;
    for (uint32_t i = 0; code && i < code->handler_count; i++) hints->catches |= code->handlers[i].type != 0;
    Decoded bytecode;
    for (uint32_t pc = 0; code && pc < code->length && instruction_decode(code, pc, &bytecode); pc += bytecode.length) {
        if (bytecode.opcode == JVM_BIPUSH || bytecode.opcode == JVM_SIPUSH) add_integer(hints, bytecode.immediate);
        if (bytecode.opcode >= JVM_LDC && bytecode.opcode <= JVM_LDC2_W)
            add_constant(hints, &method->owner->file->constants[bytecode.index]);
        for (uint32_t i = 0; i < bytecode.case_count; i++) {
            CaseTarget target = instruction_case(code, &bytecode, i);
            if (target.target != bytecode.target) add_integer(hints, target.key);
        }
        if (hints->integers.count + hints->texts.count >= limit) return;
    }
}

Hints hints_of(Vm *vm, Method *method) {
    Hints hints = {0};
    Flow *flow = coverage_flow(vm, method);
    reach_find_closure(vm, flow);
    VECTOR_EACH (each, &flow->closure) add_code(&hints, (*each)->method, UINT16_MAX);
    add_code(&hints, class_declared_method(method->owner, "<clinit>", NULL), MOST_FROM_INITIALISER);
    return hints;
}
