#include "vm/coverage/reach.h"

#include "vm/classfile/opcodes.h"

enum { LARGEST_CLOSURE = 500 };

static Flow *flow_of_member(Vm *vm, const Constant *member) {
    const char *owner = member->member.owner, *focus = vm->coverage->focus;
    if (*owner == '[' || strncmp(owner, "java/", strlen("java/")) == 0 ||
        (focus && strncmp(owner, focus, strlen(focus)) != 0))
        return NULL;
    Class *class = class_find_quietly(vm, owner);
    Method *method = class ? class_method(class, member->member.name, member->member.descriptor) : NULL;
    return method && coverage_includes(vm->coverage, method->owner) ? coverage_flow(vm, method) : NULL;
}

/* Of the method that the instruction calls, or makes a lambda of. NULL if there is none in focus. */
static Flow *callee_of(Vm *vm, const Flow *flow, const Decoded *bytecode) {
    if (bytecode->opcode < JVM_INVOKEVIRTUAL || bytecode->opcode > JVM_INVOKEDYNAMIC) return NULL;
    const ClassFile *file = flow->method->owner->file;
    const Constant *called = &file->constants[bytecode->index];
    if (bytecode->opcode != JVM_INVOKEDYNAMIC) return flow_of_member(vm, called);
    const Bootstrap *bootstrap = &file->bootstraps[called->bootstrap];
    for (uint32_t i = 0; i < bootstrap->argument_count; i++) {
        const Constant *argument = &file->constants[bootstrap->arguments[i]];
        if (argument->tag == CONSTANT_METHOD_HANDLE && argument->handle_kind >= HANDLE_INVOKE_VIRTUAL)
            return flow_of_member(vm, argument);
    }
    return NULL;
}

typedef VECTOR(Flow *) Callees;

static Callees callees_of(Vm *vm, const Flow *flow, const Decoded *bytecode) {
    Callees callees = {0};
    Flow *named = callee_of(vm, flow, bytecode);
    if (named) GC_PUSH(&callees, named);
    if (bytecode->opcode != JVM_INVOKEVIRTUAL && bytecode->opcode != JVM_INVOKEINTERFACE) return callees;
    const Constant *called = &flow->method->owner->file->constants[bytecode->index];
    Class *owner = NULL;
    VECTOR_EACH (class, &vm->coverage->family) {
        if (strcmp((*class)->name, called->member.owner) == 0) owner = *class;
    }
    VECTOR_EACH (class, &vm->coverage->family) {
        bool is_below = owner && *class != owner && class_is_subtype(*class, owner);
        Method *method =
            is_below ? class_declared_method(*class, called->member.name, called->member.descriptor) : NULL;
        if (method && method->code) GC_PUSH(&callees, coverage_flow(vm, method));
    }
    return callees;
}

void reach_find_closure(Vm *vm, Flow *flow) {
    if (flow->closure.count) return;
    uint64_t visit = flow->visit = ++vm->coverage->visits;
    GC_PUSH(&flow->closure, flow);
    for (size_t i = 0; i < flow->closure.count && i < LARGEST_CLOSURE; i++) {
        const Flow *caller = flow->closure.items[i];
        const Code *code = caller->method->code;
        Decoded bytecode;
        for (uint32_t pc = 0; pc < code->length && instruction_decode(code, pc, &bytecode); pc += bytecode.length) {
            Callees callees = callees_of(vm, caller, &bytecode);
            VECTOR_EACH (callee, &callees) {
                if ((*callee)->visit != visit) GC_PUSH(&flow->closure, *callee);
                (*callee)->visit = visit;
            }
        }
    }
}

bool reach_has_uncovered(Vm *vm, Flow *flow) {
    reach_find_closure(vm, flow);
    VECTOR_EACH (each, &flow->closure) {
        if ((*each)->uncovered) return true;
    }
    return false;
}

static bool leads_on(const Flow *flow, const Decoded *bytecode) {
    const Code *code = flow->method->code;
    bool leads = (bytecode->jumps && flow->reaches[bytecode->target]) ||
                 (opcode_falls_through(bytecode->opcode) && flow->reaches[bytecode->pc + bytecode->length]);
    for (uint32_t i = 0; i < bytecode->case_count && !leads; i++)
        leads = flow->reaches[instruction_case(code, bytecode, i).target];
    for (const ExceptionHandler *each = code->handlers; each < code->handlers + code->handler_count && !leads; each++)
        leads = bytecode->pc >= each->start && bytecode->pc < each->end && flow->reaches[each->handler];
    return leads;
}

static void work_out(Vm *vm, Flow *flow) {
    const Code *code = flow->method->code;
    flow->reaches = gc_allocate(code->length + 1);
    VECTOR(Decoded) bytecodes = {0};
    Decoded bytecode;
    for (uint32_t pc = 0; pc < code->length && instruction_decode(code, pc, &bytecode); pc += bytecode.length) {
        Callees callees = callees_of(vm, flow, &bytecode);
        VECTOR_EACH (callee, &callees) flow->reaches[pc] |= reach_has_uncovered(vm, *callee);
        VECTOR_PUSH(&bytecodes, bytecode);
    }
    VECTOR_EACH (edge, &flow->edges) flow->reaches[edge->pc] |= !edge->is_covered;
    for (bool again = true; again;) {
        again = false;
        for (size_t i = bytecodes.count; i-- > 0;) {
            const Decoded *each = &bytecodes.items[i];
            if (!flow->reaches[each->pc] && leads_on(flow, each)) again = flow->reaches[each->pc] = true;
        }
    }
    VECTOR_FREE(&bytecodes);
    flow->version = vm->coverage->version;
}

bool reach_from(Vm *vm, Flow *flow, uint32_t pc) {
    if (!flow->reaches || flow->version != vm->coverage->version) work_out(vm, flow);
    return flow->reaches[pc];
}
