/* The library's factories that hand out the one instance for each argument, and remember it. They run for good, so that
 * every path and every reader gets the same object. */
#pragma once

#include "vm/runtime/native.h"

/* NULL if the method is not one of them. */
const NativeEntry *instances_find_native(const Method *method);
