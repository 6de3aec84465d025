/* Percent-encoding, as in URIs. */
#pragma once

#include "base/buffer.h"

/* The digits of an escape. RFC 3986 prefers capitals, and the JDK's class loaders write small letters. */
#define PERCENT_CAPITALS "0123456789ABCDEF"
#define PERCENT_SMALL_LETTERS "0123456789abcdef"

/* Appends the text with every byte escaped that is neither an ASCII letter or digit nor one of `kept`. */
void percent_encode(Buffer *out, const char *text, const char *kept, const char *digits);

/* Appends the text with its escapes undone. A `%` that begins none stays. */
void percent_decode(Buffer *out, const char *text);
