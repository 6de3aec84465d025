/* The javac helper in its use `resident`. It starts when it is needed, and again when it has died. */
#pragma once

#include "lsp/language/session/client.h"

/* Sends the texts that the helper lacks, then the command, whose fields end with NULL. The callback comes exactly once;
 * if there can be no helper, at once. */
void resident_call(Session *session, const char *const *fields, HelperCallback *callback, void *context);

/* Drafts are other texts for some files, which only the command `try` sees. Beginning drops the earlier ones, and
 * returns the number that `helper.drafts` has until the next time. */
int resident_begin_drafts(Session *session);
void resident_add_draft(Session *session, const Document *document, const Text *text);

/* Ends the helper. The next call starts one with the current settings. */
void resident_retire(Session *session);
