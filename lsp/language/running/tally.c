#include "lsp/language/running/tally.h"

#include <string.h>

#include "protocol/uri.h"

/* A run without a stream limit could send any number of nodes. */
enum { MOST_NODES_COUNTED = 500000 };

typedef struct Counts {
    char *path;
    json_int_t line, column; /* of the condition's end, from 1; a column of 0 is unknown */
    size_t choices, failures, solutions;
} Counts;

static json_int_t integer_at(const json_t *object, const char *name) {
    return json_integer_value(json_object_get(object, name));
}

static Counts *counts_at(Tally *tally, const json_t *location) {
    const char *path = json_string_value(json_object_get(location, "path"));
    if (!path) return NULL;
    json_int_t line = integer_at(location, json_object_get(location, "endLine") ? "endLine" : "line"),
               column = integer_at(location, "endColumn");
    char *key = string_format("%lld:%lld:%s", line, column, path);
    Counts *counts = map_get(&tally->places, key);
    if (!counts) {
        counts = memory_allocate(sizeof *counts);
        *counts = (Counts){path_resolve(path), line, column};
        map_put(&tally->places, key, counts);
    }
    free(key);
    return counts;
}

static void add_node(Tally *tally, json_int_t search, const json_t *node) {
    const char *kind = json_string_value(json_object_get(node, "kind"));
    json_int_t own[] = {search, integer_at(node, "id")}, above[] = {search, integer_at(node, "parent")};
    if (!kind || strcmp(kind, "unevaluated") == 0 || map_get_bytes(&tally->counted, own, sizeof own)) return;
    void *parent = map_get_bytes(&tally->counted, above, sizeof above);
    Counts *counts = strcmp(kind, "choice") == 0 ? counts_at(tally, json_object_get(node, "location")) : NULL;
    map_put_bytes(&tally->counted, own, sizeof own, counts ? (void *)counts : tally);
    if (counts) counts->choices++;
    if (!parent || parent == tally) return;
    ((Counts *)parent)->failures += strcmp(kind, "fail") == 0;
    ((Counts *)parent)->solutions += strcmp(kind, "value") == 0 || strcmp(kind, "exception") == 0;
}

void tally_add(Tally *tally, const json_t *tree) {
    tally->is_partial |= json_is_true(json_object_get(tree, "truncated")) || tally->counted.count > MOST_NODES_COUNTED;
    if (tally->counted.count > MOST_NODES_COUNTED) return;
    size_t i;
    const json_t *node;
    json_array_foreach (json_object_get(tree, "nodes"), i, node) add_node(tally, integer_at(tree, "search"), node);
}

static json_t *label(const Counts *counts, bool is_partial) {
    const char *nouns[] = {"choice", "failure", "solution"};
    size_t numbers[] = {counts->choices, counts->failures, counts->solutions};
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(nouns); i++) {
        if (numbers[i] == 0) continue;
        buffer_format(&text, "%s%zu%s %s%s", i > 0 ? ", " : "", numbers[i], is_partial ? "+" : "", nouns[i],
                      numbers[i] == 1 ? "" : "s");
    }
    json_t *result = json_string(buffer_text(&text));
    buffer_free(&text);
    return result;
}

void tally_annotate(const Tally *tally, Document *document) {
    bool is_first = true;
    MAP_EACH (entry, &tally->places) {
        const Counts *counts = entry->value;
        if (strcmp(counts->path, document->path) != 0) continue;
        if (is_first) annotations_clear(&document->run_counts);
        is_first = false;
        uint32_t end = text_offset(&document->text, counts->line - 1, counts->column - 1, ENCODING_UTF16);
        VECTOR_PUSH(&document->run_counts, (Annotation){{end, end}, label(counts, tally->is_partial)});
    }
}

static void free_counts(void *counts) {
    free(((Counts *)counts)->path);
    free(counts);
}

void tally_free(Tally *tally) {
    map_free(&tally->places, free_counts);
    map_free(&tally->counted, NULL);
}
