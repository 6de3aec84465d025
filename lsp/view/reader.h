/* Reads a recording, one event a line, in UTF-8, UTF-16 or UTF-32 and with any line ends. What is cut short or damaged
 * is left out and counted. */
#pragma once

#include "lsp/view/recording.h"

enum { RECORDING_LINE_LIMIT = 256 << 20 };

typedef struct Damage {
    size_t lines;         /* in all */
    size_t bad, first;    /* how many are no events, and the number of the first of those */
    size_t first_garbled; /* the first line with bytes that are no UTF-8, or 0 */
} Damage;

/* `each` may be NULL; it is also given every line that holds an event. The caller checks ferror(). */
Damage recording_read(Recording *recording, FILE *in, void (*each)(void *context, const Buffer *line), void *context);
