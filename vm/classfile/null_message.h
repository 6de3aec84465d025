/* The message of a NullPointerException, in HotSpot's words (JEP 358). */
#pragma once

#include "base/buffer.h"
#include "vm/classfile/classfile.h"

/* Appends what the instruction at `pc` of verified code could not do, and where its null came from. Appends nothing
 * for an instruction that uses no reference. */
void describe_null_use(Buffer *out, const ClassFile *file, const MethodInfo *method, uint32_t pc);
