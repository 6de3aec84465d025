#include "lsp/launch/solution_line.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_BINDINGS_SHOWN = 20 };

/* Whether the variable is a parameter, or a part of one such as `head.value` or `rows[2]`. */
static bool is_of_input(const MuliSearch *search, const char *name) {
    const char *parameter;
    for (size_t i = 0; (parameter = muli_search_parameter(search, i)); i++) {
        if (strlen(parameter) == strcspn(name, ".[") && strncmp(parameter, name, strlen(parameter)) == 0) return true;
    }
    return false;
}

static void add_pair(Buffer *line, size_t *shown, const char *name, const char *text) {
    if (++*shown <= MOST_BINDINGS_SHOWN)
        buffer_format(line, "%s%s = %s", *shown == 1 ? "  where " : ", ", name, text);
    else
        buffer_add(line, ", …");
}

/* A result says little without the inputs that led to it, and a void one nothing without the other variables. */
static void add_bindings(Buffer *line, const MuliSearch *search, MuliSolution *solution) {
    size_t shown = 0;
    for (size_t i = 0; i < muli_solution_input_count(solution) && shown <= MOST_BINDINGS_SHOWN; i++)
        add_pair(line, &shown, muli_solution_input_name(solution, i), muli_solution_input_text(solution, i));
    if (strcmp(muli_solution_text(solution), "void") != 0) return;
    for (size_t i = 0; i < muli_solution_binding_count(solution) && shown <= MOST_BINDINGS_SHOWN; i++) {
        const char *name = muli_solution_binding_name(solution, i);
        if (!is_of_input(search, name)) add_pair(line, &shown, name, muli_solution_binding_text(solution, i));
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
