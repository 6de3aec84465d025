/* Labelling: from a value on a path to one that is concrete and outlives the path. */
#pragma once

#include "vm/runtime/vm.h"

/* Replaces `*value`, whose descriptor begins with `letter`, by its labelled copy. Objects that the innermost search
 * made or changed, that hold symbolic values, or that reach such objects are copied into `epoch`. The enums of the
 * program whose constants it reaches are added to `enums`. The interpreter must not be running. */
Verdict label_copy(Vm *vm, Value *value, char letter, uint64_t epoch, Classes *enums);

/* For a native: pins every symbolic value that the object reaches, in place. */
bool label_in_place(Vm *vm, Object *object);
