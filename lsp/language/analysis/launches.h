/* What can be launched from a file: its main methods, its searches, and its methods as regions. */
#pragma once

#include "lsp/language/documents/workspace.h"

/* Replaces the document's `regions`. */
void launches_mark(Document *document, const MuliFindings *findings);
