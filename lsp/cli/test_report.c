#include "lsp/cli/test_report.h"

#include "lsp/view/recording.h"

enum { WIDEST_NAME = 50, LONGEST_LINE = 300 };

/* The program's text, made harmless and cut short. */
static void add_text(Buffer *out, const char *text) {
    size_t end = out->length + LONGEST_LINE;
    printable_append(out, text);
    if (out->length <= end) return;
    while ((out->data[end] & 0xC0) == 0x80) end--;
    buffer_truncate(out, end);
    buffer_add(out, "…");
}

static void add_suspects(Buffer *out, const MuliCasesReport *report) {
    if (!report->suspect_count) return;
    buffer_add(out, "Likely bugs:\n");
    for (const MuliSuspect *each = report->suspects; each < report->suspects + report->suspect_count; each++) {
        buffer_add(out, "  ");
        add_text(out, each->exception);
        if (each->location.line && each->location.source_file) {
            buffer_add(out, " at ");
            place_append(out, (Place){each->location.source_file, each->location.line}, (Place){0});
        }
        buffer_add(out, "\n      ");
        add_text(out, each->call);
        buffer_add_char(out, '\n');
    }
    buffer_add_char(out, '\n');
}

static void add_table(Buffer *out, const MuliCasesReport *report) {
    const MuliMethodReport *end = report->methods + report->method_count;
    int width = (int)strlen("method");
    for (const MuliMethodReport *row = report->methods; row < end; row++) {
        if ((int)strlen(row->name) > width && strlen(row->name) <= WIDEST_NAME) width = (int)strlen(row->name);
    }
    buffer_format(out, "%-*s %9s %6s  missed\n", width, "method", "branches", "tests");
    for (const MuliMethodReport *row = report->methods; row < end; row++) {
        char *share = string_format("%zu/%zu", row->covered, row->branches);
        add_text(out, row->name);
        for (int used = (int)strlen(row->name); used < width; used++) buffer_add_char(out, ' ');
        buffer_format(out, " %9s %6zu", share, row->tests);
        if (row->reason) buffer_format(out, "  %s%s", row->reason, row->detail ? ": " : "");
        if (row->reason && row->detail) add_text(out, row->detail);
        buffer_add_char(out, '\n');
        free(share);
    }
}

void test_report_print(const MuliCasesReport *report, const char *path, FILE *stream) {
    Buffer out = {0};
    size_t branches = 0, covered = 0;
    for (size_t i = 0; i < report->method_count; i++) {
        branches += report->methods[i].branches;
        covered += report->methods[i].covered;
    }
    add_suspects(&out, report);
    if (report->method_count) add_table(&out, report);
    if (path)
        buffer_format(&out, "\n%zu %s %zu of %zu branches: %s\n", report->test_count,
                      report->test_count == 1 ? "test covers" : "tests cover", covered, branches, path);
    else
        buffer_add(&out, report->method_count
                             ? "\nThere is no test, so no file was written.\n"
                             : "The class has no method that a test can call, so no file was written.\n");
    fputs(out.data, stream);
    buffer_free(&out);
}

static json_t *place_json(Locator locator, const MuliLocation *location) {
    return location->line ? location_json(locator, location) : NULL;
}

void test_report_print_json(const MuliCasesReport *report, const char *path, Locator locator) {
    json_t *methods = json_array(), *suspects = json_array(), *branchings = json_array();
    for (const MuliMethodReport *row = report->methods; row < report->methods + report->method_count; row++)
        json_array_append_new(methods, json_pack("{s:o, s:I, s:I, s:I, s:o*, s:o*}", "name", json_text(row->name),
                                                 "branches", (json_int_t)row->branches, "covered",
                                                 (json_int_t)row->covered, "tests", (json_int_t)row->tests, "reason",
                                                 json_text(row->reason), "detail", json_text(row->detail)));
    for (const MuliSuspect *each = report->suspects; each < report->suspects + report->suspect_count; each++)
        json_array_append_new(suspects,
                              json_pack("{s:o, s:o*, s:o}", "exception", json_text(each->exception), "location",
                                        place_json(locator, &each->location), "call", json_text(each->call)));
    for (const MuliBranching *each = report->branchings; each < report->branchings + report->branching_count; each++) {
        if (each->location.line)
            json_array_append_new(branchings,
                                  json_pack("{s:o, s:i, s:i}", "location", location_json(locator, &each->location),
                                            "branches", (int)each->branches, "covered", (int)each->covered));
    }
    json_t *body =
        json_pack("{s:o*, s:I, s:o, s:o, s:o}", "file", json_text(path), "tests", (json_int_t)report->test_count,
                  "suspects", suspects, "methods", methods, "branchings", branchings);
    if (!path && report->source) json_object_set_new(body, "source", json_text(report->source));
    Buffer out = {0};
    json_append(&out, body);
    puts(out.data);
    buffer_free(&out);
    json_decref(body);
}
