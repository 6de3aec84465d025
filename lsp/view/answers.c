#include "lsp/view/answers.h"

#include "base/unicode.h"
#include "lsp/view/members.h"

enum { WIDEST_ALIGNED_CONSTRAINT = 60, MOST_LINES = 10 };

static size_t width_of(const char *text) {
    return utf8_length_in_utf16(text, strlen(text));
}

/* Where helpers call helpers, only the last caller tells one use from another. */
static void write_place_with_callers(Buffer *out, const json_t *constraint) {
    const json_t *callers = json_object_get(constraint, "callers");
    member_place(out, constraint);
    for (size_t i = 1; i < json_array_size(callers); i++)
        caller_append(out, place_of(json_array_get(callers, i - 1)), place_of(json_array_get(callers, i)));
}

static void write_constraints(Buffer *out, const json_t *constraints) {
    size_t widest = 0, index;
    const json_t *each;
    json_array_foreach (constraints, index, each) {
        size_t width = width_of(member_constraint(each));
        if (width > widest && width <= WIDEST_ALIGNED_CONSTRAINT) widest = width;
    }
    json_array_foreach (constraints, index, each) {
        buffer_add(out, "  ");
        printable_append(out, member_constraint(each));
        if (json_object_get(each, "location")) {
            for (size_t width = width_of(member_constraint(each)); width < widest; width++) buffer_add_char(out, ' ');
            buffer_add(out, "  at ");
            write_place_with_callers(out, each);
        }
        /* A merge can come to no more than that, where its variables' bounds decide its tests. */
        if (strcmp(member_constraint(each), "false") == 0) buffer_add(out, " (given the constraints before that line)");
        buffer_add(out, json_is_true(json_object_get(each, "case")) ? " (chosen on the way here)\n" : "\n");
    }
}

static void write_lines(Buffer *out, const json_t *lines) {
    if (!json_array_size(lines)) return;
    buffer_format(out, "The lines that ended the most paths:\n%10s %11s  line\n", "failures", "impossible");
    for (size_t i = 0; i < json_array_size(lines) && i < MOST_LINES; i++) {
        const json_t *line = json_array_get(lines, i);
        buffer_format(out, "%10lld %11lld  ", member_number(line, "failures"), member_number(line, "impossible"));
        member_place(out, line);
        buffer_add_char(out, '\n');
    }
}

void why_write_text(Buffer *out, const json_t *body) {
    const json_t *constraints = json_object_get(body, "constraints");
    size_t count = json_array_size(constraints);
    if (count) {
        if (count == 1)
            buffer_add(out, "This constraint cannot hold:\n");
        else
            buffer_format(out, "These %zu constraints cannot hold together:\n", count);
        write_constraints(out, constraints);
        return;
    }
    size_t start = out->length;
    printable_append(out, member_text(body, "message"));
    if (out->length > start) {
        if (out->data[start] >= 'a' && out->data[start] <= 'z') out->data[start] -= 'a' - 'A';
        buffer_add(out, ".\n");
    }
    write_lines(out, json_object_get(body, "lines"));
}

typedef struct RankedRow {
    double cost;
    size_t position;
} RankedRow;

/* What the line did itself, in nodes. A little solver time may be no more than a step of the clock. */
static double own_cost(const json_t *row) {
    enum { NODES_PER_MILLISECOND = 1000, LEAST_MILLISECONDS = 100 };
    double time = json_number_value(json_object_get(row, "solverMilliseconds"));
    return (double)member_number(row, "choices") + (double)member_number(row, "failures") +
           (double)member_number(row, "impossible") + (time < LEAST_MILLISECONDS ? 0 : NODES_PER_MILLISECOND * time);
}

static int by_cost(const void *left, const void *right) {
    const RankedRow *one = left, *other = right;
    if (one->cost != other->cost) return one->cost > other->cost ? -1 : 1;
    return (one->position > other->position) - (one->position < other->position);
}

/* An array for free(). */
static RankedRow *rank(const json_t *rows) {
    size_t count = json_array_size(rows);
    RankedRow *ranked = memory_allocate(count * sizeof *ranked);
    for (size_t i = 0; i < count; i++) ranked[i] = (RankedRow){own_cost(json_array_get(rows, i)), i};
    qsort(ranked, count, sizeof *ranked, by_cost);
    return ranked;
}

void profile_write_text(Buffer *out, const json_t *body, size_t most_rows) {
    const json_t *rows = json_object_get(body, "rows");
    size_t count = json_array_size(rows);
    if (!count) {
        buffer_add(out, "The profile is empty: no search made a choice or failed.\n");
        return;
    }
    buffer_format(out, "%12s %11s %11s %11s %10s  line\n", "nodes below", "choices", "failures", "impossible",
                  "solver ms");
    RankedRow *ranked = rank(rows);
    for (size_t i = 0; i < count && i < most_rows; i++) {
        const json_t *row = json_array_get(rows, ranked[i].position);
        buffer_format(out, "%12lld %11lld %11lld %11lld %10.1f  ", member_number(row, "below"),
                      member_number(row, "choices"), member_number(row, "failures"), member_number(row, "impossible"),
                      json_number_value(json_object_get(row, "solverMilliseconds")));
        member_place(out, row);
        buffer_add_char(out, '\n');
    }
    free(ranked);
    if (count > most_rows) buffer_format(out, "… and %zu more\n", count - most_rows);
}
