/* The bodies of `muli/why` and `muli/profile` as text for people. Nothing in them is trusted. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"

void why_write_text(Buffer *out, const json_t *body);

/* A table of at most that many rows, and a line that counts the rest. */
void profile_write_text(Buffer *out, const json_t *body, size_t most_rows);

enum { USUAL_PROFILE_ROWS = 30 };
