#include "vm/merge/flow.h"

#include "vm/classfile/opcodes.h"

static uint32_t jump_count(const Flow *flow, uint32_t index) {
    Operation operation = flow->steps[index].operation;
    if (operation != OP_SWITCH) return operation_jumps(operation);
    return ((const SwitchTable *)flow->method->instructions[index].data)->count + 1;
}

static uint32_t target_of(const Flow *flow, uint32_t index, uint32_t jump) {
    const Instruction *instruction = &flow->method->instructions[index];
    if (flow->steps[index].operation != OP_SWITCH) return jump_target(index, instruction->jump);
    const SwitchTable *table = instruction->data;
    return jump_target(index, jump < table->count ? table->cases[jump].jump : table->default_jump);
}

static void find_targets(const Flow *flow) {
    const Method *method = flow->method;
    for (uint32_t i = 0; i < method->instruction_count; i++) {
        const Instruction *instruction = &method->instructions[i];
        flow->steps[i].operation = (uint8_t)operation_of(instruction);
        if (instruction_calls(method, instruction, flow->steps[i].operation)) flow->steps[i + 1].is_target = true;
        for (uint32_t jump = 0; jump < jump_count(flow, i); jump++) {
            uint32_t target = target_of(flow, i, jump);
            Step *step = &flow->steps[target];
            step->is_target = true;
            if (!jumps_back(method, i, target)) continue;
            step->is_loop_head = true;
            if (instruction->pc > step->loop_end) step->loop_end = instruction->pc;
        }
    }
    for (uint32_t i = 0; i < method->code->handler_count; i++)
        flow->steps[method->handlers[i] - method->instructions].is_target = true;
}

/* javac lets an inner loop's exit jump straight to the outer head, so the outer loop can end after its last jump. */
static void measure_loop(const Flow *flow, uint32_t head) {
    const Instruction *instructions = flow->method->instructions;
    Step *loop = &flow->steps[head];
    uint32_t count = flow->method->instruction_count, last_jump = 0;
    for (uint32_t i = head; i < count && instructions[i].pc <= loop->loop_end; i++) {
        if (flow->steps[i].loop_end > loop->loop_end) loop->loop_end = flow->steps[i].loop_end;
    }
    for (uint32_t i = head; i < count && instructions[i].pc <= loop->loop_end; i++) {
        Operation operation = flow->steps[i].operation;
        if (!operation_jumps(operation) || !operation_falls_through(operation)) continue;
        uint32_t target = target_of(flow, i, 0);
        if (target == head) last_jump = i;
        if (instructions[target].pc >= instructions[head].pc && instructions[target].pc <= loop->loop_end) continue;
        flow->steps[i].is_loop_test = true;
        return;
    }
    if (last_jump) {
        flow->steps[last_jump].is_loop_test = true;
        return;
    }
    /* It ends by a break or a return, under any of its conditions. */
    for (uint32_t i = head; i < count && instructions[i].pc <= loop->loop_end; i++) flow->steps[i].is_loop_test = true;
}

static void add_live(const Flow *flow, Kind *live, size_t successor, uint32_t count) {
    const Kind *there = flow_live(flow, successor);
    for (uint32_t slot = 0; slot < count; slot++) {
        if (!live[slot]) live[slot] = there[slot];
    }
}

static void live_before(const Flow *flow, uint32_t index, Kind *live) {
    const Method *method = flow->method;
    const Instruction *instruction = &method->instructions[index];
    Operation operation = flow->steps[index].operation;
    memset(live, 0, method->frame_size);
    if (operation_falls_through(operation)) add_live(flow, live, index + 1, method->frame_size);
    for (uint32_t jump = 0; jump < jump_count(flow, index); jump++)
        add_live(flow, live, target_of(flow, index, jump), method->frame_size);
    instruction_read_back(method, instruction, operation, live);
    for (uint32_t i = 0; i < method->code->handler_count; i++) {
        const ExceptionHandler *handler = &method->code->handlers[i];
        if (instruction->pc >= handler->start && instruction->pc < handler->end)
            add_live(flow, live, (size_t)(method->handlers[i] - method->instructions), method->code->max_locals);
    }
}

static void find_live_slots(Flow *flow) {
    const Method *method = flow->method;
    size_t bytes = (size_t)(method->instruction_count + 2) * method->frame_size + 1;
    flow->live = memset(GC_malloc_atomic(bytes), 0, bytes);
    Kind *live = flow_live(flow, method->instruction_count + 1);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (uint32_t i = method->instruction_count; i-- > 0;) {
            live_before(flow, i, live);
            Kind *known = flow_live(flow, i);
            for (uint32_t slot = 0; slot < method->frame_size; slot++) {
                if (known[slot] || !live[slot]) continue;
                known[slot] = live[slot];
                has_grown = true;
            }
        }
    }
}

static bool has_subroutines(const Code *code) {
    Decoded bytecode;
    for (uint32_t pc = 0; pc < code->length && instruction_decode(code, pc, &bytecode); pc += bytecode.length) {
        if (bytecode.opcode == JVM_JSR) return true;
    }
    return false;
}

Flow flow_of(const Method *method) {
    Flow flow = {method, gc_allocate((method->instruction_count + 1) * sizeof(Step))};
    find_targets(&flow);
    for (uint32_t i = method->instruction_count; i-- > 0;) {
        if (flow.steps[i].is_loop_head) measure_loop(&flow, i);
    }
    if (!has_subroutines(method->code)) find_live_slots(&flow);
    return flow;
}
