/* What the interpreter's instructions read and write, and where they go on. */
#pragma once

#include "vm/runtime/operations.h"

/* What a slot holds is one of the letters I, J, F, D and A, or NUL if nothing will read it. A long or a double has its
 * letter in its first slot alone. */
typedef char Kind;

static inline Kind kind_of_letter(char letter) {
    return letter == 'L' || letter == '[' ? 'A' : strchr("ZBCS", letter) ? 'I' : letter;
}

Operation operation_of(const Instruction *instruction);
bool operation_jumps(Operation operation);
bool operation_falls_through(Operation operation);

/* Whether the instruction, whose operation is given, calls a method. */
bool instruction_calls(const Method *method, const Instruction *instruction, Operation operation);

/* From the slots that are live after the instruction to those that are live before it. */
void instruction_read_back(const Method *method, const Instruction *instruction, Operation operation, Kind *live);
