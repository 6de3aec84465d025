/* Tries a rename out before the user gets it. javac compiles the changed texts aside from the project, one at a time.
 * The rename passes if it brings no error, every name means what it did, and every method overrides what it did. */
#pragma once

#include "lsp/language/features/family.h"

typedef struct Edit {
    Span span;
    char *text;
} Edit;

/* A file as it would be after the rename. */
typedef struct Draft {
    Document *document;
    uint64_t revision;
    VECTOR(Edit) edits; /* in the order of the text; perhaps none */
    bool is_checked;    /* otherwise it only keeps javac from using the file's old classes */
} Draft;

typedef VECTOR(Draft) Drafts;

void drafts_free(Drafts *drafts);

/* Replies with `result` if the rename passes, and else with what stands in its way. Takes `drafts` and `result`. */
void trial_start(Request *request, Drafts drafts, const Family *family, const char *new_name, json_t *result);
