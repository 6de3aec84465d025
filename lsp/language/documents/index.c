#include "lsp/language/documents/index.h"

#include <string.h>

/* The numbers are LSP's SymbolKind and CompletionItemKind. The last row also serves javac's other kinds of local. */
static const SymbolKind KINDS[] = {
    {"class", 5, 7, "class", true},
    {"record", 23, 22, "class", true, 5, 7},
    {"interface", 11, 8, "interface", true},
    {"annotation_type", 11, 8, "interface", true},
    {"enum", 10, 13, "enum", true},
    {"enum_constant", 22, 20, "enumMember", false, 14, 12},
    {"method", 6, 2, "method"},
    {"constructor", 9, 4, "class"},
    {"field", 8, 5, "property"},
    {"type_parameter", 0, 25, "typeParameter", true, 0, 7},
    {"parameter", 0, 6, "parameter"},
    {"local_variable", 0, 6, "variable"},
};

const SymbolKind *symbol_kind_named(const char *name) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(KINDS) && (!name || strcmp(KINDS[i].name, name) != 0)) i++;
    return &KINDS[i];
}

bool symbol_is(const Symbol *symbol, const char *kind) {
    return strcmp(symbol->kind->name, kind) == 0;
}

static uint32_t offset_at(const OffsetMap *map, const json_t *array, size_t position) {
    json_int_t offset = json_integer_value(json_array_get(array, position));
    if (offset < 0) return 0;
    return (size_t)offset < map->count ? map->items[offset] : VECTOR_LAST(map);
}

Span offset_map_span(const OffsetMap *map, const json_t *pair) {
    uint32_t start = offset_at(map, pair, 0), end = offset_at(map, pair, 1);
    return (Span){start, end > start ? end : start};
}

static char *copy_member(const json_t *object, const char *name) {
    return string_copy(json_string_value(json_object_get(object, name)));
}

static Symbol read_symbol(const json_t *data, const OffsetMap *map) {
    const json_t *parent = json_object_get(data, "parent"), *related;
    Symbol symbol = {
        .kind = symbol_kind_named(json_string_value(json_object_get(data, "kind"))),
        .name = copy_member(data, "name"),
        .signature = copy_member(data, "signature"),
        .key = copy_member(data, "key"),
        .file = copy_member(data, "file"),
        .owner = copy_member(data, "owner"),
        .comment = copy_member(data, "comment"),
        .extent = offset_map_span(map, json_object_get(data, "extent")),
        .parent = parent ? (int)json_integer_value(parent) : NO_SYMBOL,
        .is_static = json_is_true(json_object_get(data, "static")),
        .is_private = json_is_true(json_object_get(data, "private")),
        .is_callable = json_is_true(json_object_get(data, "callable")),
        .is_final = json_is_true(json_object_get(data, "final")),
        .is_deprecated = json_is_true(json_object_get(data, "deprecated")),
    };
    size_t i;
    json_array_foreach (json_object_get(data, "related"), i, related) {
        VECTOR_PUSH(&symbol.related, (int)json_integer_value(related));
    }
    return symbol;
}

static void read_occurrence(Index *index, const json_t *data, const OffsetMap *map) {
    Occurrence occurrence = {offset_map_span(map, data), (int)json_integer_value(json_array_get(data, 2)),
                             (Role)json_integer_value(json_array_get(data, 3))};
    if ((size_t)occurrence.symbol >= index->symbols.count) return;
    Symbol *symbol = &index->symbols.items[occurrence.symbol];
    if (occurrence.span.end - occurrence.span.start != strlen(symbol->name)) return;
    VECTOR_PUSH(&index->occurrences, occurrence);
    if (occurrence.role != ROLE_DECLARE) return;
    symbol->is_declared = true;
    symbol->name_span = occurrence.span;
    if (symbol->extent.end < occurrence.span.end) symbol->extent.end = occurrence.span.end;
}

void index_read(Index *index, const json_t *data, const OffsetMap *map) {
    index_free(index);
    size_t i;
    const json_t *item;
    json_array_foreach (json_object_get(data, "symbols"), i, item) VECTOR_PUSH(&index->symbols, read_symbol(item, map));
    json_array_foreach (json_object_get(data, "occurrences"), i, item) read_occurrence(index, item, map);
    json_array_foreach (json_object_get(data, "calls"), i, item) {
        VECTOR_PUSH(&index->calls, (SearchCall){offset_map_span(map, item), offset_at(map, item, 2)});
    }
    json_array_foreach (json_object_get(data, "guards"), i, item) {
        VECTOR_PUSH(&index->guards,
                    (Guard){offset_map_span(map, item), string_copy(json_string_value(json_array_get(item, 2)))});
    }
    json_array_foreach (json_object_get(data, "needed"), i, item) {
        VECTOR_PUSH(&index->needed,
                    (NeededType){offset_map_span(map, item), string_copy(json_string_value(json_array_get(item, 2))),
                                 json_is_true(json_array_get(item, 3))});
    }
    index->supplied = json_incref(json_object_get(data, "supplied"));
    json_array_foreach (json_object_get(data, "uses"), i, item) {
        VECTOR_PUSH(&index->used_files, string_copy(json_string_value(item)));
    }
}

static void drop_guards(Index *index) {
    VECTOR_EACH (guard, &index->guards) free(guard->replacement);
    VECTOR_FREE(&index->guards);
}

void index_shift(Index *index, Span edit, uint32_t length) {
    size_t kept = 0;
    VECTOR_EACH (occurrence, &index->occurrences) {
        if (span_shift(&occurrence->span, edit, length)) index->occurrences.items[kept++] = *occurrence;
    }
    index->occurrences.count = kept;
    VECTOR_EACH (symbol, &index->symbols) {
        span_shift(&symbol->name_span, edit, length);
        span_shift(&symbol->extent, edit, length);
    }
    index->calls.count = 0;
    drop_guards(index);
}

void index_free(Index *index) {
    VECTOR_EACH (symbol, &index->symbols) {
        char *strings[] = {symbol->name, symbol->signature, symbol->key, symbol->file, symbol->owner, symbol->comment};
        for (size_t i = 0; i < COUNT_OF(strings); i++) free(strings[i]);
        VECTOR_FREE(&symbol->related);
    }
    VECTOR_EACH (file, &index->used_files) free(*file);
    VECTOR_FREE(&index->symbols);
    VECTOR_FREE(&index->occurrences);
    VECTOR_FREE(&index->calls);
    VECTOR_EACH (type, &index->needed) free(type->name);
    VECTOR_FREE(&index->needed);
    json_decref(index->supplied);
    index->supplied = NULL;
    drop_guards(index);
    VECTOR_FREE(&index->used_files);
}

const Occurrence *index_occurrence_at(const Index *index, uint32_t offset) {
    VECTOR_EACH (occurrence, &index->occurrences) {
        if (span_touches(occurrence->span, offset)) return occurrence;
    }
    return NULL;
}

const Symbol *index_declaration(const Index *index, const char *key) {
    VECTOR_EACH (symbol, &index->symbols) {
        if (symbol->is_declared && symbol->key && strcmp(symbol->key, key) == 0) return symbol;
    }
    return NULL;
}

bool index_names_muli(const Index *index, Span span) {
    VECTOR_EACH (occurrence, &index->occurrences) {
        if (occurrence->span.start >= span.end) break;
        const char *owner = occurrence->span.start >= span.start ? index_symbol_of(index, occurrence)->owner : NULL;
        if (owner && strcmp(owner, "de.wwu.muli.Muli") == 0) return true;
    }
    return false;
}

bool index_uses(const Index *index, const char *file) {
    VECTOR_EACH (used, &index->used_files) {
        if (strcmp(*used, file) == 0) return true;
    }
    return false;
}
