#include "vm/coverage/coverage.h"

#include "vm/classfile/opcodes.h"
#include "vm/coverage/contacts.h"

/* The other bits of a probe are Contacts. */
enum { PROBE_ARRIVAL = 1, PROBE_BRANCH = 2, PROBE_STATIC = 128 };

bool coverage_includes(const Coverage *coverage, const Class *class) {
    if (class->origin != ORIGIN_PROGRAM || !coverage->focus) return class->origin == ORIGIN_PROGRAM;
    size_t length = strlen(coverage->focus);
    return strncmp(class->name, coverage->focus, length) == 0 && (!class->name[length] || class->name[length] == '$');
}

static void add_edge(Flow *flow, uint32_t pc, int64_t target) {
    if (!(flow->probes[pc] & PROBE_BRANCH)) flow->first_edge[pc] = (uint32_t)flow->edges.count;
    flow->probes[pc] |= PROBE_BRANCH;
    if (flow_edge(flow, pc, (uint32_t)target)) return;
    flow->probes[target] |= PROBE_ARRIVAL;
    GC_PUSH(&flow->edges, (Edge){flow, pc, (uint32_t)target});
}

static void add_edges(Flow *flow, const Decoded *bytecode) {
    if (!opcode_is_conditional(bytecode->opcode) && !opcode_is_switch(bytecode->opcode)) return;
    add_edge(flow, bytecode->pc, bytecode->target);
    if (opcode_is_conditional(bytecode->opcode)) add_edge(flow, bytecode->pc, bytecode->pc + bytecode->length);
    for (uint32_t i = 0; i < bytecode->case_count; i++)
        add_edge(flow, bytecode->pc, instruction_case(flow->method->code, bytecode, i).target);
}

static bool names_member(const Method *method, const Decoded *bytecode, uint8_t opcode, const char *name) {
    return bytecode->opcode == opcode && strcmp(method->owner->file->constants[bytecode->index].member.name, name) == 0;
}

/* No input decides whether assertions are on. And javac begins a switch on strings with one on their hash codes, which
 * only finds the number of the case. */
static void find_edges(Flow *flow) {
    enum { BEFORE_A_STRING_SWITCH = 4 /* iconst_m1, istore, aload, invokevirtual */ };
    const Method *method = flow->method;
    Decoded bytecode, previous = {0};
    uint32_t since_minus_one = UINT16_MAX;
    for (int64_t pc = 0, resumes = 0;
         pc < method->code->length && instruction_decode(method->code, (uint32_t)pc, &bytecode);
         pc += bytecode.length) {
        since_minus_one = bytecode.opcode == JVM_ICONST_M1 ? 0 : since_minus_one + 1;
        if (opcode_is_switch(bytecode.opcode) && since_minus_one == BEFORE_A_STRING_SWITCH &&
            names_member(method, &previous, JVM_INVOKEVIRTUAL, "hashCode"))
            resumes = bytecode.target;
        if (pc >= resumes && !names_member(method, &previous, JVM_GETSTATIC, "$assertionsDisabled"))
            add_edges(flow, &bytecode);
        previous = bytecode;
    }
}

static void find_contacts(Flow *flow) {
    const Method *method = flow->method;
    Decoded bytecode;
    for (uint32_t pc = 0, start = 0; pc < method->code->length && instruction_decode(method->code, pc, &bytecode);
         pc += bytecode.length) {
        uint8_t contacts = contacts_of_instruction(method->owner->file, &bytecode);
        /* The translator takes a free variable's name and the call that declares it as one. */
        flow->probes[contacts == CONTACT_MULI ? start : pc] |= contacts;
        if (bytecode.opcode != JVM_LDC && bytecode.opcode != JVM_LDC_W) start = pc + bytecode.length;
        if (contacts_bear_on(method, &bytecode)) flow->probes[pc] |= PROBE_STATIC;
    }
}

Flow *coverage_flow(Vm *vm, Method *method) {
    if (method->flow || !method->code || method->owner->origin != ORIGIN_PROGRAM) return method->flow;
    Flow *flow = method->flow = vm_retain(vm, gc_allocate(sizeof *flow));
    flow->method = method;
    flow->probes = gc_allocate(method->code->length + 1);
    flow->first_edge = gc_allocate(method->code->length * sizeof *flow->first_edge);
    /* No input decides what an initialiser does. */
    bool is_aside = method->access & ACC_STATIC && (vm->coverage->is_closed || strcmp(method->name, "<clinit>") == 0);
    if (!is_aside && !method->instructions && coverage_includes(vm->coverage, method->owner)) find_edges(flow);
    find_contacts(flow);
    flow->uncovered = (uint32_t)flow->edges.count;
    return flow;
}

Edge *flow_edge(const Flow *flow, uint32_t pc, uint32_t target) {
    if (!(flow->probes[pc] & PROBE_BRANCH)) return NULL;
    for (size_t i = flow->first_edge[pc]; i < flow->edges.count && flow->edges.items[i].pc == pc; i++) {
        if (flow->edges.items[i].target == target) return &flow->edges.items[i];
    }
    return NULL;
}

static const uint8_t *find_probes(Vm *vm, Method *method) {
    const Flow *flow = coverage_flow(vm, method);
    if (flow) return flow->probes;
    if (!method->code || !contacts_of_entry(method)) return NULL;
    uint8_t *probes = gc_allocate(method->code->length + 1);
    probes[0] = contacts_of_entry(method);
    return probes;
}

static void take(Vm *vm, Edge *edge) {
    if (!edge || edge->is_on_path) return;
    const Trace *earlier = coverage_trace(vm->coverage);
    const char *name = edge->flow->method->name;
    uint64_t own =
        ((uint64_t)hash_bytes(name, strlen(name)) << 32 | edge->pc << 16 | edge->target) * UINT64_C(0x9E3779B97F4A7C15);
    Trace *trace = heap_allocate(&vm->heap, sizeof *trace);
    *trace = (Trace){earlier, edge, (earlier ? earlier->digest : 0) + (own ^ own >> 29)};
    vm_write(vm, &edge->is_on_path, true);
    vm_write(vm, &vm->coverage->trace.bits, (uintptr_t)trace);
}

/* What a program does outside its searches is on no path. */
static void on_probe(Vm *vm, const Method *method, const Instruction *probe) {
    Flow *flow = method->flow;
    if (!(vm->in_search || vm->in_sandbox)) return;
    if (flow && probe->a & PROBE_STATIC) contacts_watch_statics(vm, flow, probe->pc);
    vm->coverage->contacts |= (uint8_t)(probe->a & ~(PROBE_ARRIVAL | PROBE_BRANCH | PROBE_STATIC));
    if (!flow) return;
    const Edge *pending = flow->pending.pointer;
    if (probe->a & PROBE_ARRIVAL && pending) {
        take(vm, flow_edge(flow, pending->pc, probe->pc));
        vm_write(vm, &flow->pending.bits, 0);
    }
    if (probe->a & PROBE_BRANCH)
        vm_write(vm, &flow->pending.bits, (uintptr_t)&flow->edges.items[flow->first_edge[probe->pc]]);
}

Coverage *coverage_start(Vm *vm) {
    if (vm->coverage) return vm->coverage;
    vm->find_probes = find_probes;
    vm->on_probe = on_probe;
    return vm->coverage = vm_retain(vm, gc_allocate(sizeof *vm->coverage));
}

void coverage_cover(Coverage *coverage, Edge *edge) {
    if (edge->is_covered) return;
    edge->is_covered = true;
    edge->flow->uncovered--;
    coverage->version++;
}

void coverage_restart_path(Vm *vm) {
    for (const Trace *trace = coverage_trace(vm->coverage); trace; trace = trace->earlier)
        vm_write(vm, &trace->edge->is_on_path, false);
    vm_write(vm, &vm->coverage->trace.bits, 0);
}

void coverage_finish_path(Coverage *coverage) {
    for (const Trace *trace = coverage_trace(coverage); trace; trace = trace->earlier)
        coverage_cover(coverage, trace->edge);
}
