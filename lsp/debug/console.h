/* The debug console's commands, such as `:goto 12`. Each turns its words into a `muli/` request and the result into
 * text, so that a client that knows nothing of those can use them all. */
#pragma once

#include "lsp/debug/session.h"

enum { CONSOLE_MOST_COMPLETIONS = 16 };

/* No Java expression begins with a colon. */
bool console_is_command(const char *line);

/* Whether the line, which may be NULL, is a command that cannot be served inside the VM's callbacks. */
bool console_needs_pause(const char *line);

/* Serves an `evaluate` request. */
json_t *console_run(Session *session, Request *request, const char *line);

/* What may replace the last `*replaced` bytes of a command that is being typed. Returns how many. */
size_t console_complete(const char *line, MuliCompletion completions[CONSOLE_MOST_COMPLETIONS], size_t *replaced);
