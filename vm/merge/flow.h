/* The control flow of a translated method: its jumps, its loops, and the slots that are live at each instruction. */
#pragma once

#include "vm/merge/operands.h"

typedef struct Step {
    uint8_t operation;
    bool is_target;    /* of a jump or a handler, or the instruction after a call */
    bool is_loop_head; /* a jump leads back to it */
    bool is_loop_test; /* the first conditional jump that leaves a loop, or its only jump back */
    uint16_t loop_end; /* of a head: the last pc of its loop */
} Step;

typedef struct Flow {
    const Method *method;
    Step *steps; /* one for each instruction */
    Kind *live;  /* `frame_size` of them before each instruction; NULL for old class files with subroutines */
} Flow;

Flow flow_of(const Method *method);

static inline Kind *flow_live(const Flow *flow, size_t index) {
    return flow->live ? flow->live + index * flow->method->frame_size : NULL;
}

/* The index of the instruction that a jump from the one at `index` leads to. */
static inline uint32_t jump_target(uint32_t index, int32_t jump) {
    return index + (uint32_t)(jump / (int32_t)sizeof(Instruction));
}

static inline bool jumps_back(const Method *method, uint32_t from, uint32_t to) {
    return method->instructions[to].pc <= method->instructions[from].pc;
}
