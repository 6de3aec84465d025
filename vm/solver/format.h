/* What the solver's own descriptions share with the text of terms. */
#pragma once

#include "vm/solver/term.h"

/* Appends a value as a Java literal of its type. */
void literal_format(Buffer *out, PrimitiveType type, Bits value);

const char *primitive_type_name(PrimitiveType type);
