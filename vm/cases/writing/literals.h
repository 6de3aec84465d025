/* Concrete values as Java source. Texts are on the collected heap, and literals are in ASCII. */
#pragma once

#include "vm/cases/writing/names.h"

/* An expression of exactly that type. */
const char *literal_of_primitive(Names *names, Bits bits, PrimitiveType type);

/* For null, a string, a box, a class or a constant of an enum that the test may use, or an array of those or of
 * primitives. NULL for anything else, and for what is too long to read. */
const char *literal_of_object(Names *names, Object *object);

/* Text that cannot end a `//` comment, or hold a Unicode escape. */
const char *literal_comment(const char *text);
