/* Marks on a text that move along with its edits. */
#pragma once

#include <muli/analysis.h>

#include "lsp/language/documents/text.h"

/* What the data-flow analysis or a run says about a piece of text. `data` depends on the list that it is in. */
typedef struct Annotation {
    Span span;
    json_t *data;
} Annotation;

typedef VECTOR(Annotation) Annotations;

void annotations_clear(Annotations *annotations);
const Annotation *annotations_innermost(const Annotations *annotations, uint32_t offset);

/* Moves them as span_shift() does. Those that the edit touches go, unless `survives_edit`. */
void annotations_shift(Annotations *annotations, Span edit, uint32_t length, bool survives_edit);

/* An annotation's variables as "x, y", each between two `quote`s. For free(). */
char *annotation_variables(const json_t *data, const char *quote);

/* Without columns, it is the line less its indentation. */
Span span_of_finding(const Text *text, MuliAnalysisRange range);
