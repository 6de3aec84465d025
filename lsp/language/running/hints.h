/* The inlay hints that a run leaves: for each line, the counts of the run's profile. */
#pragma once

#include "lsp/language/documents/workspace.h"

typedef bool HintTest(const Document *document, const void *context);

/* Takes the body of a muli/profile. Replaces the hints of all files, and gives new ones to those that pass the test. */
void hints_replace(Workspace *workspace, const json_t *profile, HintTest *test, const void *context);
