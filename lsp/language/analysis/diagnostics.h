/* A file's errors and warnings: the rewriter's, javac's, and those of the data-flow analysis. */
#pragma once

#include "lsp/language/documents/translation.h"
#include "lsp/language/session/client.h"

/* The code of the warning that a file compiles only against the API of 2019. */
#define DIAGNOSTIC_OLD_API "muli.old.api"

/* Keeps the diagnostics of a compilation. Without an answer, the helper has failed on this text. */
void diagnostics_take(Session *session, Document *document, const json_t *answer, const Translation *translation);

/* Holds the types of the file's free references against the classes of its project. */
void diagnostics_find_refusals(const Session *session, Document *document);

/* Sends them, unless the client has these for this version already. */
void diagnostics_publish(Session *session, Document *document);
