/* The calls that bear on whether a test can be written, and how. */
#pragma once

#include "vm/classfile/opcodes.h"
#include "vm/coverage/coverage.h"

/* The Contacts that the program makes by this instruction. */
uint8_t contacts_of_instruction(const ClassFile *file, const Decoded *bytecode);

/* Those that anybody makes by entering this method of the JDK. */
uint8_t contacts_of_entry(const Method *method);

/* Whether the instruction needs contacts_watch_statics(). */
bool contacts_bear_on(const Method *method, const Decoded *bytecode);

/* With `static final long START = System.nanoTime()`, the contact is made by whoever reads that field, and not by
 * everybody who uses its class. */
void contacts_watch_statics(Vm *vm, Flow *flow, uint32_t pc);

void contacts_read_static(Coverage *coverage, const Field *field);
