/* What the two halves of the translator share: translate.c walks a method's control flow, and translate_bytecode.c
 * handles the instructions that just go on to the next. */
#pragma once

#include "vm/classfile/opcodes.h"
#include "vm/runtime/emitter.h"

/* What is known about each position in the bytecode. */
typedef struct Position {
    bool is_target, is_reached, is_translated;
    uint8_t hook;   /* the reasons for one */
    uint32_t depth; /* of the operand stack, at a target that is reached */
    uint32_t first; /* its first instruction, once it is translated */
} Position;

typedef struct Translator {
    Emitter emitter;
    Vm *vm;
    Method *method;
    const Code *code;
    const Constant *constants;
    Position *positions;
    bool *part_slots;      /* for each local, whether it may hold a free reference that is not made; or NULL */
    const uint8_t *probes; /* see Vm.find_probes */
    bool has_hooks;
} Translator;

/* Returns the position of the next bytecode, which may lie further on if several were translated as one. */
uint32_t translate_straight(Translator *translator, const Decoded *bytecode);

void find_part_slots(Translator *translator);

/* For class files of the original implementation: declares the variables that are free from method entry. */
void translate_free_on_entry(Translator *translator);

/* Whether the bytecode is a call of Muli.fail(). */
bool calls_fail(const Translator *translator, const Decoded *bytecode);
