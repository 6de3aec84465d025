/* The sources of the JDK and of Muli's API. The helper is asked once for each symbol. */
#pragma once

#include "lsp/language/session/session.h"

/* The answer has `comment`, `path` and `range` if there is a source for the symbol with this key. */
void library_ask(Session *session, const char *key, HelperCallback *callback, void *context);
