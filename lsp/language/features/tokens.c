/* Semantic tokens: the kind of each name, and whether its value may be symbolic. */
#include <string.h>

#include "lsp/language/features/features.h"

static const char *const TYPES[] = {"class",    "interface",     "enum",      "enumMember", "method",
                                    "property", "typeParameter", "parameter", "variable"};
static const char *const MODIFIERS[] = {"declaration", "static",         "readonly",
                                        "deprecated",  "defaultLibrary", "symbolic"};

static json_t *names(const char *const *list, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) json_array_append_new(array, json_string(list[i]));
    return array;
}

json_t *semantic_token_legend(void) {
    return json_pack("{so so}", "tokenTypes", names(TYPES, COUNT_OF(TYPES)), "tokenModifiers",
                     names(MODIFIERS, COUNT_OF(MODIFIERS)));
}

static uint32_t type_of(const Symbol *symbol) {
    uint32_t type = 0;
    while (type + 1 < COUNT_OF(TYPES) && strcmp(TYPES[type], symbol->kind->token_type) != 0) type++;
    return type;
}

static uint32_t modifiers_of(const Symbol *symbol, const Occurrence *occurrence, bool is_symbolic) {
    bool has[COUNT_OF(MODIFIERS)] = {
        occurrence->role == ROLE_DECLARE, symbol->is_static, symbol->is_final, symbol->is_deprecated,
        symbol->key && !symbol->file,     is_symbolic};
    uint32_t bits = 0;
    for (size_t i = 0; i < COUNT_OF(has); i++) bits |= (uint32_t)has[i] << i;
    return bits;
}

void handle_semantic_tokens(Request *request) {
    const Document *document = request->document;
    const Text *text = &document->text;
    Encoding encoding = request->session->encoding;
    json_t *data = json_array();
    uint32_t last_line = 0, last_start = 0;
    size_t mark = 0;
    VECTOR_EACH (occurrence, &document->index.occurrences) {
        const Symbol *symbol = index_symbol_of(&document->index, occurrence);
        uint32_t start = occurrence->span.start, line = text_line_of(text, start);
        while (mark < document->symbolic.count && document->symbolic.items[mark].span.start < start) mark++;
        bool is_symbolic = mark < document->symbolic.count && document->symbolic.items[mark].span.start == start;
        Span gap = {line == last_line ? last_start : text->lines.items[line], start};
        uint32_t token[] = {line - last_line, text_width(text, gap, encoding),
                            text_width(text, occurrence->span, encoding), type_of(symbol),
                            modifiers_of(symbol, occurrence, is_symbolic)};
        for (size_t i = 0; i < COUNT_OF(token); i++) json_array_append_new(data, json_integer(token[i]));
        last_line = line;
        last_start = start;
    }
    request_reply(request, json_pack("{so}", "data", data));
}
