/* A string, or a deferred builder, as UTF-8 for a person to read, with each symbolic part as `{term}`. */
#pragma once

#include "vm/runtime/vm.h"

void text_describe(const Vm *vm, const Object *text, Buffer *out);

/* On the collected heap. */
const char *text_description(const Vm *vm, const Object *text);
