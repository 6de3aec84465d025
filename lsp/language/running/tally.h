/* Counts, from a run's search events, what came of each choice point: for the inlay hints. {0} is empty. */
#pragma once

#include "lsp/language/documents/workspace.h"

typedef struct Tally {
    Map places;  /* the counts, by location */
    Map counted; /* for each evaluated node: a choice's counts, or else the tally itself */
    bool is_partial;
} Tally;

/* Takes the body of a muli/searchTree. */
void tally_add(Tally *tally, const json_t *tree);

/* Replaces the document's hints by this tally's, if it has any for that file. */
void tally_annotate(const Tally *tally, Document *document);
void tally_free(Tally *tally);
