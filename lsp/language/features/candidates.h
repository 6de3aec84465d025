/* Asks javac what a name in unfinished code could stand for. */
#pragma once

#include "lsp/language/session/request.h"

/* Stands for a name or an argument that is not written yet. */
#define PLACEHOLDER "$muli"

/* Replaces `gap` by `filler` in a copy of the text and finishes that statement. The name ends at `name_end` in the
 * copy. The callback gets the request as its context, and the answer that Candidates.java describes. */
void candidates_ask(Request *request, Span gap, const char *filler, uint32_t name_end, HelperCallback *callback);
