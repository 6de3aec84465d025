#include "lsp/language/running/hints.h"

#include "protocol/uri.h"

static const struct {
    const char *member, *one, *several;
} COLUMNS[] = {
    {"choices", "choice", "choices"}, {"failures", "failure", "failures"}, {"impossible", "impossible", "impossible"}};

typedef struct Counts {
    json_int_t numbers[COUNT_OF(COLUMNS)];
} Counts;

/* The map's keys are these. Both members are as wide as a pointer, so that it has no padding. */
typedef struct Line {
    Document *document;
    size_t number;
} Line;

static Line line_of(const Workspace *workspace, const json_t *location) {
    const char *spelled = json_string_value(json_object_get(location, "path"));
    char *path = spelled ? path_resolve(spelled) : NULL;
    Line line = {workspace_at_path(workspace, path), json_integer_value(json_object_get(location, "line"))};
    free(path);
    return line;
}

static void add_row(Map *lines, Line line, const json_t *row) {
    if (!line.document || line.number < 1 || line.number > line.document->text.lines.count) return;
    Counts *counts = map_get_bytes(lines, &line, sizeof line);
    if (!counts) map_put_bytes(lines, &line, sizeof line, counts = memory_allocate(sizeof *counts));
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
        counts->numbers[i] += json_integer_value(json_object_get(row, COLUMNS[i].member));
}

static void add_hint(Line line, const Counts *counts) {
    Buffer label = {0};
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        json_int_t number = counts->numbers[i];
        if (number)
            buffer_format(&label, "%s%lld %s", label.length ? ", " : "", number,
                          number == 1 ? COLUMNS[i].one : COLUMNS[i].several);
    }
    uint32_t end = text_line_end(&line.document->text, line.number - 1);
    if (label.length) VECTOR_PUSH(&line.document->run_counts, (Annotation){{end, end}, json_string(label.data)});
    buffer_free(&label);
}

static int by_place(const void *left, const void *right) {
    uint32_t one = ((const Annotation *)left)->span.start, other = ((const Annotation *)right)->span.start;
    return (one > other) - (one < other);
}

void hints_replace(Workspace *workspace, const json_t *profile, HintTest *test, const void *context) {
    Map lines = {0};
    size_t i;
    const json_t *row;
    json_array_foreach (json_object_get(profile, "rows"), i, row) {
        /* A helper's line has the sum over its callers, and each of those its own share. */
        Line own = line_of(workspace, json_object_get(row, "location")),
             caller = line_of(workspace, json_array_get(json_object_get(row, "callers"), 0));
        add_row(&lines, own, row);
        if (caller.document != own.document || caller.number != own.number) add_row(&lines, caller, row);
    }
    VECTOR_EACH (document, &workspace->documents) annotations_clear(&(*document)->run_counts);
    MAP_EACH (entry, &lines) {
        Line line;
        memcpy(&line, entry->key, sizeof line);
        if (test(line.document, context)) add_hint(line, entry->value);
    }
    VECTOR_EACH (document, &workspace->documents) {
        Annotations *hints = &(*document)->run_counts;
        if (hints->count) qsort(hints->items, hints->count, sizeof(Annotation), by_place);
    }
    map_free(&lines, free);
}
