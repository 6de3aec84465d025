/* What can be launched from a file: its main methods, its searches, and its methods as regions. */
#pragma once

#include "lsp/language/documents/workspace.h"

/* Replaces the document's `regions`. */
void launches_mark(Document *document, const MuliFindings *findings);

/* For a file that gives no classes: keeps its `regions`, and adds those of the other methods as their text suggests.
 * Launching one is how the user learns of errors that the editor does not show. */
void launches_guess(Document *document);
