/* A string, or a deferred builder, as UTF-8 for a person to read, with each symbolic part as `{term}`. */
#pragma once

#include "vm/runtime/vm.h"

void text_describe(const Vm *vm, const Object *text, Buffer *out);
void text_describe_named(const Vm *vm, const Object *text, Buffer *out, Namer namer);

/* On the collected heap. */
const char *text_description(const Vm *vm, const Object *text);
