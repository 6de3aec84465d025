/* Prints what the analysis finds in some class files, one JSON object a line, for analysis.test.mjs.
 * Usage: findings [CLASS.METHOD to launch] CLASS_FILE... */
#include <jansson.h>
#include <muli/analysis.h>
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "base/vector.h"

static MuliAnalysisClass *read_class(const char *path) {
    FILE *file = fopen(path, "rb");
    Buffer bytes = {0};
    for (int byte; file && (byte = getc(file)) != EOF;) buffer_add_char(&bytes, (char)byte);
    if (file) fclose(file);
    char *error = NULL;
    MuliAnalysisClass *parsed = muli_analysis_class_new(bytes.data, bytes.length, "", &error);
    buffer_free(&bytes);
    if (parsed) return parsed;
    fprintf(stderr, "%s: %s\n", path, error);
    exit(EXIT_FAILURE);
}

static json_t *names(MuliDependence dependence) {
    json_t *list = json_array();
    for (size_t i = 0; i < dependence.count; i++) json_array_append_new(list, json_string(dependence.names[i]));
    return list;
}

static void print(json_t *finding) {
    json_dumpf(finding, stdout, 0);
    putchar('\n');
    json_decref(finding);
}

static void print_findings(MuliFindings found) {
    for (size_t i = 0; i < found.choice_point_count; i++) {
        const MuliChoicePoint *point = &found.choice_points[i];
        print(json_pack("{ss si si si si si sb so}", "choice", muli_choice_kind_name(point->kind), "line",
                        point->range.line, "column", point->range.column, "endLine", point->range.end_line, "endColumn",
                        point->range.end_column, "alternatives", point->alternatives, "outside",
                        point->is_outside_search, "variables", names(point->variables)));
    }
    for (size_t i = 0; i < found.symbol_count; i++) {
        const MuliSymbol *symbol = &found.symbols[i];
        print(json_pack("{ss ss? sb sb so}", "symbol", symbol->name, "method", symbol->method_name, "free",
                        symbol->is_free, "holder", symbol->is_holder, "variables", names(symbol->variables)));
    }
    for (size_t i = 0; i < found.region_count; i++)
        print(json_pack("{si ss?}", "region", found.regions[i].line, "target", found.regions[i].target.name));
    for (size_t i = 0; i < found.entry_count; i++) {
        const MuliMethodName *method = &found.entries[i].method;
        print(json_pack("{ss ss ss}", "entry", method->name, "class", method->class_name, "descriptor",
                        method->descriptor));
    }
}

int main(int argument_count, char **arguments) {
    VECTOR(MuliAnalysisClass *) classes = {0};
    MuliMethodName launched = {0};
    for (int i = 1; i < argument_count; i++) {
        char *dot = strrchr(arguments[i], '.');
        if (!dot || !strcmp(dot, ".class")) {
            VECTOR_PUSH(&classes, read_class(arguments[i]));
        } else {
            *dot = '\0';
            launched = (MuliMethodName){arguments[i], dot + 1};
        }
    }
    MuliAnalysis *analysis = muli_analyse(&(MuliAnalysisInput){(const MuliAnalysisClass *const *)classes.items,
                                                               classes.count, &launched, launched.name != NULL});
    print_findings(muli_analysis_findings(analysis, ""));
    bool is_complete = muli_analysis_is_complete(analysis);
    muli_analysis_free(analysis);
    VECTOR_EACH (parsed, &classes) muli_analysis_class_free(*parsed);
    VECTOR_FREE(&classes);
    return is_complete ? EXIT_SUCCESS : EXIT_FAILURE;
}
