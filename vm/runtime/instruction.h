/* The interpreter's own instructions. Each method is translated into them when it is first called.
 *
 * They name their operands by slot, so loads, constants and stores mostly vanish into their neighbours:
 * `a` and `b` are read and `c` is written. Names that end in _K take their second operand from the instruction. */
#pragma once

#include "vm/runtime/class.h"

/* Why a HOOK stands where it does. Hooks exist only in the program's own code, and only when debugging. */
enum {
    HOOK_LINE = 1,       /* before the first instruction of an entry of the line table */
    HOOK_STATEMENT = 2,  /* before the first instruction of a statement */
    HOOK_ENTRY = 4,      /* before the first instruction of the method; jumps back to the start pass it by */
    HOOK_AFTER_CALL = 8, /* a call has returned; its pc is that of the call */
    HOOK_RETURN = 16,    /* before a return, whose value is in slot `c` */
};

typedef struct Instruction Instruction;
struct Instruction {
    const void *handler;
    /* A HOOK has its reasons in `a`, and stops the interpreter while `b` is not zero: a debugger sets that. */
    uint16_t a, b, c;
    uint16_t pc; /* of the bytecode that it came from */
    union {
        Slot constant;
        struct {
            int32_t jump; /* in bytes, from this instruction */
            int32_t k;
        };
        uint64_t index; /* into the constant pool, until the instruction is resolved */
        Class *class;
        Method *method;
        Field *field;
        Slot *address;
        void *data;
    };
};

bool instruction_is_hook(const Instruction *instruction);
