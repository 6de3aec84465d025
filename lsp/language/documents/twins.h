/* One file may be open under several names, through links, and then the editor has a buffer for each. The document is
 * the buffer that the client has named last, and its twins are the others. */
#pragma once

#include "lsp/language/documents/workspace.h"

/* For an open document that is about to be opened under this URI: keeps the present buffer, unless that is the same. */
void twins_open(Document *document, const char *uri);

/* Makes the document the buffer with this URI, if it has such a twin. */
void twins_select(Workspace *workspace, Document *document, const char *uri);

/* Replaces the document's buffer by a twin. False if it has none. */
bool twins_close(Workspace *workspace, Document *document);
