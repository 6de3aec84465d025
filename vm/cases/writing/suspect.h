/* Telling an exception that looks like a bug from one that is meant. */
#pragma once

#include <muli/cases.h>

#include "vm/cases/writing/script.h"

/* `call` is the text of the call that has thrown it. Its exception is NULL if the method means to throw it. */
MuliSuspect suspect_of(const Script *script, const Method *method, const char *call, const Object *thrown);

bool throwable_is_a(Vm *vm, const Object *thrown, const char *class_name);
