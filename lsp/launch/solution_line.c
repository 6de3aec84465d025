#include "lsp/launch/solution_line.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_BINDINGS_SHOWN = 20 };

static bool is_parameter(const MuliSearch *search, const char *name) {
    for (size_t i = 0; muli_search_parameter(search, i); i++) {
        if (strcmp(muli_search_parameter(search, i), name) == 0) return true;
    }
    return false;
}

/* A result says little without the free parameters that led to it, and a void one nothing without the variables. */
static void add_bindings(Buffer *line, const MuliSearch *search, MuliSolution *solution) {
    bool shows_all = strcmp(muli_solution_text(solution), "void") == 0;
    if (!shows_all && !muli_search_parameter(search, 0)) return;
    for (size_t i = 0, shown = 0; i < muli_solution_binding_count(solution) && shown <= MOST_BINDINGS_SHOWN; i++) {
        const char *name = muli_solution_binding_name(solution, i);
        if (!shows_all && !is_parameter(search, name)) continue;
        if (shown++ == MOST_BINDINGS_SHOWN)
            buffer_add(line, ", …");
        else
            buffer_format(line, "%s%s = %s", shown == 1 ? "  where " : ", ", name,
                          muli_solution_binding_text(solution, i));
    }
}

void solution_line_without_cost(Buffer *line, const MuliSearch *search, MuliSolution *solution) {
    if (muli_node_kind(muli_solution_node(solution)) == MULI_EXCEPTION) buffer_add(line, "throws ");
    buffer_add(line, muli_solution_text(solution));
    add_bindings(line, search, solution);
}

void solution_line(Buffer *line, const MuliSearch *search, MuliSolution *solution) {
    int64_t cost;
    solution_line_without_cost(line, search, solution);
    if (muli_solution_cost(solution, &cost)) buffer_format(line, "  (cost %" PRId64 ")", cost);
}
