#include "vm/merge/plan.h"

#include "vm/classfile/opcodes.h"

typedef struct Plan {
    Flow flow;
    Instruction *instructions;
    uint32_t *originals; /* for each of those, the index of the method's own */
    struct Landing {
        uint32_t junction, copy, loop; /* `loop` is where the jumps back to it go */
    } * landings;                      /* for each of the method's own */
} Plan;

typedef struct Landing Landing;

/* A debugger shows the locals that are in scope, whether or not the program will read them. */
static const Kind *kinds_to_join(const Vm *vm, const Flow *flow, uint32_t index) {
    const Method *method = flow->method;
    const Kind *live = flow_live(flow, index);
    if (!live || !vm->options.debug || method->owner->origin != ORIGIN_PROGRAM) return live;
    Kind *kinds = memcpy(gc_allocate(method->frame_size), live, method->frame_size);
    for (uint32_t slot = 0; slot < method->code->max_locals; slot++) {
        const LocalVariable *local = code_local(method->code, slot, method->instructions[index].pc);
        if (local && !kinds[slot] && kind_of_letter(*local->descriptor) != 'A')
            kinds[slot] = kind_of_letter(*local->descriptor);
    }
    return kinds;
}

static void place(Plan *plan, uint32_t at, uint32_t original, Instruction instruction) {
    instruction.pc = plan->flow.method->instructions[original].pc;
    plan->instructions[at] = instruction;
    plan->originals[at] = original;
}

static void place_junction(Plan *plan, uint32_t at, uint32_t original, Junction junction) {
    Junction *kept = memcpy(gc_allocate(sizeof junction), &junction, sizeof junction);
    place(plan, at, original, (Instruction){.handler = operation_handler(OP_JOIN), .data = kept});
}

static int32_t distance(uint32_t from, uint32_t to) {
    return ((int32_t)to - (int32_t)from) * (int32_t)sizeof(Instruction);
}

static void redirect(const Plan *plan, uint32_t from, int32_t *jump) {
    uint32_t to = jump_target(from, *jump);
    const Landing *landing = &plan->landings[to];
    *jump = distance(plan->landings[from].copy,
                     jumps_back(plan->flow.method, from, to) ? landing->loop : landing->junction);
}

static void place_copy(Plan *plan, uint32_t index) {
    Instruction copy = plan->flow.method->instructions[index];
    Operation operation = plan->flow.steps[index].operation;
    if (operation_jumps(operation)) redirect(plan, index, &copy.jump);
    if (operation == OP_SWITCH) {
        const SwitchTable *own = copy.data;
        size_t size = sizeof *own + own->count * sizeof own->cases[0];
        SwitchTable *table = copy.data = memcpy(gc_allocate(size), own, size);
        redirect(plan, index, &table->default_jump);
        for (uint32_t i = 0; i < table->count; i++) redirect(plan, index, &table->cases[i].jump);
    }
    place(plan, plan->landings[index].copy, index, copy);
}

static void place_step(const Vm *vm, Plan *plan, uint32_t index) {
    const Instruction *own = &plan->flow.method->instructions[index];
    const Step *step = &plan->flow.steps[index];
    const Landing *landing = &plan->landings[index];
    const Kind *live = step->is_target ? kinds_to_join(vm, &plan->flow, index) : NULL;
    if (step->is_target)
        place_junction(plan, landing->junction, index, (Junction){((uint64_t)own->pc << 32) + index + 1, live});
    if (step->operation == OP_HOOK) place_junction(plan, landing->copy - 1, index, (Junction){.hook = own});
    place_copy(plan, index);
    if (!step->is_loop_head) return;
    place_junction(plan, landing->loop, index, (Junction){((uint64_t)step->loop_end << 32) + UINT32_MAX - index, live});
    place(plan, landing->loop + 1, index,
          (Instruction){.handler = operation_handler(OP_GOTO),
                        .jump = distance(landing->loop + 1, landing->junction + 1)});
}

static Plan *plan_of(Vm *vm, Method *method) {
    if (method->plan) return method->plan;
    Plan *plan = method->plan = vm_retain(vm, gc_allocate(sizeof *plan));
    plan->flow = flow_of(method);
    plan->landings = gc_allocate(method->instruction_count * sizeof(Landing));
    uint32_t count = 0;
    for (uint32_t i = 0; i < method->instruction_count; i++) {
        const Step *step = &plan->flow.steps[i];
        plan->landings[i] = (Landing){count, count + step->is_target + (step->operation == OP_HOOK)};
        count = plan->landings[i].copy + 1;
    }
    for (uint32_t i = 0; i < method->instruction_count; i++) {
        plan->landings[i].loop = count;
        if (plan->flow.steps[i].is_loop_head) count += 2;
    }
    plan->instructions = gc_allocate(count * sizeof(Instruction));
    plan->originals = gc_allocate(count * sizeof(uint32_t));
    for (uint32_t i = 0; i < method->instruction_count; i++) place_step(vm, plan, i);
    return plan;
}

static bool is_own(const Method *method, const Instruction *ip) {
    return (uintptr_t)ip - (uintptr_t)method->instructions < method->instruction_count * sizeof *ip;
}

static uint32_t index_of(const Plan *plan, const Instruction *ip) {
    const Method *method = plan->flow.method;
    return is_own(method, ip) ? (uint32_t)(ip - method->instructions) : plan->originals[ip - plan->instructions];
}

Instruction *plan_instruction(Vm *vm, Method *method, Instruction *ip) {
    if (!is_own(method, ip)) return ip;
    const Plan *plan = plan_of(vm, method);
    return &plan->instructions[plan->landings[index_of(plan, ip)].copy];
}

Instruction *plan_handler(Vm *vm, Method *method, Instruction *ip) {
    const Plan *plan = plan_of(vm, method);
    return &plan->instructions[plan->landings[index_of(plan, ip)].junction];
}

const Kind *plan_live(Vm *vm, Method *method, const Instruction *ip) {
    const Plan *plan = plan_of(vm, method);
    return flow_live(&plan->flow, index_of(plan, ip));
}

bool plan_is_loop_test(Vm *vm, Method *method, const Instruction *ip) {
    const Plan *plan = plan_of(vm, method);
    return plan->flow.steps[index_of(plan, ip)].is_loop_test;
}

const char *plan_array_name(Vm *vm, Method *method, const Instruction *ip) {
    const Plan *plan = plan_of(vm, method);
    if (method->owner->origin != ORIGIN_PROGRAM || !plan->flow.live) return NULL;
    if (ip->a < method->code->max_locals) {
        const LocalVariable *local = code_local(method->code, ip->a, ip->pc);
        return local ? local->name : NULL;
    }
    uint32_t index = index_of(plan, ip);
    while (index && flow_live(&plan->flow, index)[ip->a]) index--;
    Decoded bytecode = {0};
    instruction_decode(method->code, method->instructions[index].pc, &bytecode);
    bool is_field = bytecode.opcode == JVM_GETSTATIC || bytecode.opcode == JVM_GETFIELD;
    return is_field ? method->owner->file->constants[bytecode.index].member.name : NULL;
}
