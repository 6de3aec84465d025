#include "lsp/view/answers.h"

#include "base/unicode.h"
#include "lsp/view/members.h"

enum { WIDEST_ALIGNED_CONSTRAINT = 60, MOST_LINES = 10 };

static size_t width_of(const char *text) {
    return utf8_length_in_utf16(text, strlen(text));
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
            member_place(out, each);
        }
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

void profile_write_text(Buffer *out, const json_t *body, size_t most_rows) {
    const json_t *rows = json_object_get(body, "rows");
    size_t count = json_array_size(rows);
    if (!count) {
        buffer_add(out, "The profile is empty: no search made a choice or failed.\n");
        return;
    }
    buffer_format(out, "%12s %11s %11s %11s %10s  line\n", "nodes below", "choices", "failures", "impossible",
                  "solver ms");
    for (size_t i = 0; i < count && i < most_rows; i++) {
        const json_t *row = json_array_get(rows, i);
        buffer_format(out, "%12lld %11lld %11lld %11lld %10.1f  ", member_number(row, "below"),
                      member_number(row, "choices"), member_number(row, "failures"), member_number(row, "impossible"),
                      json_number_value(json_object_get(row, "solverMilliseconds")));
        member_place(out, row);
        buffer_add_char(out, '\n');
    }
    if (count > most_rows) buffer_format(out, "… and %zu more\n", count - most_rows);
}
