/* The resident javac helper (helper/Main.java). It starts when it is needed, again when it has died, and ends with us.
 */
#pragma once

#include "lsp/language/session.h"

/* Sends the texts that the helper lacks, then the command, whose fields end with NULL. The callback comes exactly once;
 * if there can be no helper, at once. */
void helper_call(Session *session, const char *const *fields, HelperCallback *callback, void *context);

/* Ends the helper. The next call starts one with the current settings. */
void helper_retire(Session *session);
