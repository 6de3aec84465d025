/* The modelling methods of de.wwu.muli.Muli. */
#pragma once

#include "vm/merge/merge.h"

/* NULL if the method is not one of them. */
const NativeEntry *merge_find_native(Vm *vm, const Method *method);
