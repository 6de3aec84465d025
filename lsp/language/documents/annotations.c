#include "lsp/language/documents/annotations.h"

void annotations_clear(Annotations *annotations) {
    VECTOR_EACH (annotation, annotations) json_decref(annotation->data);
    VECTOR_FREE(annotations);
}

const Annotation *annotations_innermost(const Annotations *annotations, uint32_t offset) {
    const Annotation *best = NULL;
    VECTOR_EACH (next, annotations) {
        bool is_smaller = !best || next->span.end - next->span.start < best->span.end - best->span.start;
        if (span_touches(next->span, offset) && is_smaller) best = next;
    }
    return best;
}

void annotations_shift(Annotations *annotations, Span edit, uint32_t length, bool survives_edit) {
    size_t kept = 0;
    VECTOR_EACH (annotation, annotations) {
        if (span_shift(&annotation->span, edit, length) || survives_edit)
            annotations->items[kept++] = *annotation;
        else
            json_decref(annotation->data);
    }
    annotations->count = kept;
}

char *annotation_variables(const json_t *data, const char *quote) {
    Buffer names = {0};
    size_t i;
    const json_t *name;
    json_array_foreach (json_object_get(data, "variables"), i, name) {
        buffer_format(&names, "%s%s%s%s", i > 0 ? ", " : "", quote, json_string_value(name), quote);
    }
    if (json_is_true(json_object_get(data, "partial"))) buffer_add(&names, " and others");
    return buffer_take(&names);
}

Span span_of_finding(const Text *text, MuliAnalysisRange range) {
    uint32_t line = range.line > 0 && range.line <= text->lines.count ? range.line - 1 : 0;
    if (range.column > 0) {
        return (Span){text_offset(text, line, range.column - 1, ENCODING_UTF16),
                      text_offset(text, range.end_line - 1, range.end_column - 1, ENCODING_UTF16)};
    }
    uint32_t start = text->lines.items[line];
    return (Span){start + strspn(text->bytes.data + start, " \t"), text_line_end(text, line)};
}
