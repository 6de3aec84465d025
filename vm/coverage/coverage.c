#include "vm/coverage/coverage.h"

#include "vm/classfile/opcodes.h"

enum { PROBE_ARRIVAL = 1, PROBE_BRANCH = 2, PROBE_MACHINE = 4, PROBE_APPROXIMATION = 8 };

bool coverage_includes(const Coverage *coverage, const Class *class) {
    if (class->origin != ORIGIN_PROGRAM || !coverage->focus) return class->origin == ORIGIN_PROGRAM;
    size_t length = strlen(coverage->focus);
    return strncmp(class->name, coverage->focus, length) == 0 && (!class->name[length] || class->name[length] == '$');
}

/* The clock and files are noticed in their natives. These are not, or only when the library first sets itself up. */
static bool asks_machine(const Constant *called) {
    // clang-format off
    static const struct { const char *owner, *name, *descriptor; } calls[] = {
        {"java/lang/System", "getProperty"}, {"java/lang/System", "getProperties"}, {"java/lang/System", "getenv"},
        {"java/lang/System", "lineSeparator"}, {"java/lang/Integer", "getInteger"}, {"java/lang/Long", "getLong"},
        {"java/lang/Boolean", "getBoolean"}, {"java/lang/Math", "random"}, {"java/lang/StrictMath", "random"},
        {"java/lang/Runtime"}, {"java/lang/Thread"}, {"java/lang/ProcessHandle"}, {"java/lang/Runtime$Version"},
        {"java/util/Random", "<init>", "()V"}, {"java/util/SplittableRandom", "<init>", "()V"},
        {"java/util/concurrent/ThreadLocalRandom"}, {"java/security/SecureRandom"}, {"java/util/UUID", "randomUUID"},
        {"java/util/Collections", "shuffle", "(Ljava/util/List;)V"}, {"java/util/Locale", "getDefault"},
        {"java/util/TimeZone", "getDefault"}, {"java/time/ZoneId", "systemDefault"}, {"java/util/Calendar", "getInstance"},
        {"java/nio/charset/Charset", "defaultCharset"}, {"java/nio/ByteOrder", "nativeOrder"},
        {"java/io/File", "getAbsolutePath"}, {"java/nio/file/Path", "toAbsolutePath"},
    };
    // clang-format on
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        if (strcmp(calls[i].owner, called->member.owner) == 0 &&
            (!calls[i].name || strcmp(calls[i].name, called->member.name) == 0) &&
            (!calls[i].descriptor || strcmp(calls[i].descriptor, called->member.descriptor) == 0))
            return true;
    }
    return false;
}

static bool approximates(const Constant *called) {
    static const char names[] =
        " sin cos tan asin acos atan atan2 sinh cosh tanh exp expm1 log log10 log1p pow cbrt hypot ";
    return strcmp(called->member.owner, "java/lang/Math") == 0 && strstr(names, gc_format(" %s ", called->member.name));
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

/* No input decides whether assertions are on, or what an initialiser does. */
static void find_probes_and_edges(Flow *flow, bool has_edges) {
    const Method *method = flow->method;
    const Constant *constants = method->owner->file->constants;
    bool follows_assertion_flag = false;
    Decoded bytecode;
    for (uint32_t pc = 0; pc < method->code->length && instruction_decode(method->code, pc, &bytecode);
         pc += bytecode.length) {
        if (has_edges && !follows_assertion_flag) add_edges(flow, &bytecode);
        bool calls = bytecode.opcode >= JVM_INVOKEVIRTUAL && bytecode.opcode <= JVM_INVOKEINTERFACE;
        if (calls && asks_machine(&constants[bytecode.index])) flow->probes[pc] |= PROBE_MACHINE;
        if (calls && approximates(&constants[bytecode.index])) flow->probes[pc] |= PROBE_APPROXIMATION;
        follows_assertion_flag = bytecode.opcode == JVM_GETSTATIC &&
                                 strcmp(constants[bytecode.index].member.name, "$assertionsDisabled") == 0;
    }
}

Flow *coverage_flow(Vm *vm, Method *method) {
    if (method->flow || !method->code || method->owner->origin != ORIGIN_PROGRAM) return method->flow;
    Flow *flow = method->flow = vm_retain(vm, gc_allocate(sizeof *flow));
    flow->method = method;
    flow->probes = gc_allocate(method->code->length + 1);
    flow->first_edge = gc_allocate(method->code->length * sizeof *flow->first_edge);
    bool is_aside = method->access & ACC_STATIC && (vm->coverage->is_closed || strcmp(method->name, "<clinit>") == 0);
    find_probes_and_edges(flow, !is_aside && coverage_includes(vm->coverage, method->owner));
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
    return flow ? flow->probes : NULL;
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
    if (!flow || !(vm->in_search || vm->in_sandbox)) return;
    const Edge *pending = flow->pending.pointer;
    if (probe->a & PROBE_ARRIVAL && pending) {
        take(vm, flow_edge(flow, pending->pc, probe->pc));
        vm_write(vm, &flow->pending.bits, 0);
    }
    if (probe->a & PROBE_BRANCH)
        vm_write(vm, &flow->pending.bits, (uintptr_t)&flow->edges.items[flow->first_edge[probe->pc]]);
    if (probe->a & PROBE_MACHINE) vm->coverage->has_asked_machine = true;
    if (probe->a & PROBE_APPROXIMATION) vm->coverage->has_approximated = true;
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

void coverage_finish_path(Coverage *coverage) {
    for (const Trace *trace = coverage_trace(coverage); trace; trace = trace->earlier)
        coverage_cover(coverage, trace->edge);
}
