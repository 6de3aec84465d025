/* Telling whether a call has changed an object. */
#pragma once

#include "vm/runtime/vm.h"

/* Of all that the object holds, up to a few thousand objects. Only two of one object can be compared. */
uint64_t object_digest(const Vm *vm, Object *object);
