#include "protocol/solutions.h"

#include <muli/explain.h>

#include "protocol/connection.h"

/* Up to here, a binding that is unchanged is still asked whether it has got a name. */
enum { SOLUTIONS_UNTIL_NAMES_SETTLE = 1000 };

static void write_numbers(Buffer *out, const char *before, const MuliSolution *solution) {
    json_write_number(out, before, muli_node_id(muli_solution_node(solution)));
    json_write_number(out, ",\"index\":", muli_solution_index(solution));
}

static void write_inputs(Buffer *out, MuliSolution *solution) {
    size_t count = muli_solution_input_count(solution);
    for (size_t i = 0; i < count; i++) {
        json_write_text(out, i ? "," : ",\"inputs\":{", muli_solution_input_name(solution, i));
        json_write_text(out, ":", muli_solution_input_text(solution, i));
    }
    if (count) buffer_add_char(out, '}');
}

static void write_result(Buffer *out, MuliSearch *search, MuliSolution *solution) {
    json_write_text(out, ",\"kind\":", muli_node_kind_name(muli_node_kind(muli_solution_node(solution))));
    json_write_text(out, ",\"text\":", muli_solution_text(solution));
    write_inputs(out, solution);
    int64_t cost;
    if (!muli_solution_cost(solution, &cost)) return;
    json_write_number(out, ",\"cost\":", (uint64_t)cost);
    json_write_text(out, ",\"goal\":", muli_search_goal(search) == MULI_MAXIMIZE ? "maximize" : "minimize");
    json_write_number(out, ",\"milliseconds\":", (uint64_t)(muli_search_stats(search).milliseconds + 0.5));
}

static void write_names(Buffer *out, MuliSearch *search, MuliSolution *solution) {
    size_t written = 0;
    for (size_t i = 0, count = muli_solution_binding_count(solution); i < count; i++) {
        const char *label = muli_solution_binding_label(search, solution, i);
        if (!label) continue;
        json_write_text(out, written++ ? "," : ",\"names\":{", muli_solution_binding_name(solution, i));
        json_write_text(out, ":", label);
    }
    if (written) buffer_add_char(out, '}');
}

void solution_write(Buffer *out, MuliSearch *search, MuliSolution *solution) {
    char *path = muli_node_path(muli_solution_node(solution));
    json_write_number(out, "{\"search\":", muli_search_id(search));
    write_numbers(out, ",\"node\":", solution);
    json_write_text(out, ",\"path\":", path);
    free(path);
    write_result(out, search, solution);
    buffer_add(out, ",\"bindings\":{");
    for (size_t i = 0, count = muli_solution_binding_count(solution); i < count; i++) {
        json_write_text(out, i ? "," : "", muli_solution_binding_name(solution, i));
        json_write_text(out, ":", muli_solution_binding_text(solution, i));
    }
    buffer_add_char(out, '}');
    write_names(out, search, solution);
    buffer_add_char(out, '}');
}

static bool is_on_way(const LatestSolution *latest, const MuliNode *node) {
    uint32_t depth = muli_node_depth(node);
    return !depth || (depth <= latest->way.count && latest->way.items[depth - 1] == muli_node_id(node));
}

/* Only walks as far up as the two paths differ. */
static void write_steps(Buffer *out, LatestSolution *latest, const MuliNode *node) {
    VECTOR(const MuliNode *) steps = {0};
    for (; !is_on_way(latest, node); node = muli_node_parent(node)) VECTOR_PUSH(&steps, node);
    latest->way.count = muli_node_depth(node);
    json_write_number(out, ",\"keep\":", latest->way.count);
    buffer_add(out, ",\"steps\":[");
    for (const char *separator = ""; steps.count; separator = ",") {
        node = VECTOR_POP(&steps);
        json_write_number(out, separator, muli_node_index(node));
        VECTOR_PUSH(&latest->way, muli_node_id(node));
    }
    buffer_add_char(out, ']');
    VECTOR_FREE(&steps);
}

/* Moves `*at` past the text, if that is what stands there. */
static bool skip_text(const char **at, const char *text) {
    while (**at == *text && *text) ++*at, text++;
    return *(*at)++ == *text;
}

static bool is_as_before(const LatestSolution *latest, MuliSearch *search, MuliSolution *solution, size_t index) {
    const char *at = latest->bindings.data + (index ? latest->ends.items[index - 1] : 0);
    const char *label = muli_solution_binding_label(search, solution, index);
    return skip_text(&at, muli_solution_binding_name(solution, index)) &&
           skip_text(&at, muli_solution_binding_text(solution, index)) && skip_text(&at, label ? label : "");
}

static void remember_text(LatestSolution *latest, const char *text) {
    buffer_append(&latest->bindings, text, strlen(text) + 1);
}

static void write_changed_bindings(Buffer *out, LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    uint64_t index = muli_solution_index(solution);
    bool follows = index >= SOLUTIONS_UNTIL_NAMES_SETTLE && index == latest->index + 1;
    size_t count = muli_solution_binding_count(solution),
           kept = follows ? muli_solution_unchanged_bindings(solution) : 0;
    latest->index = index;
    while (kept < count && kept < latest->ends.count && is_as_before(latest, search, solution, kept)) kept++;
    latest->ends.count = kept;
    buffer_truncate(&latest->bindings, kept ? VECTOR_LAST(&latest->ends) : 0);
    json_write_number(out, ",\"keepBindings\":", kept);
    buffer_add(out, ",\"bindings\":[");
    for (size_t i = kept; i < count; i++) {
        const char *name = muli_solution_binding_name(solution, i), *text = muli_solution_binding_text(solution, i);
        json_write_text(out, i > kept ? ",[" : "[", name);
        json_write_text(out, ",", text);
        const char *label = muli_solution_binding_label(search, solution, i);
        if (label) json_write_text(out, ",", label);
        buffer_add_char(out, ']');
        remember_text(latest, name);
        remember_text(latest, text);
        remember_text(latest, label ? label : "");
        VECTOR_PUSH(&latest->ends, latest->bindings.length);
    }
    buffer_add_char(out, ']');
}

void solution_write_compact(Buffer *out, LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    write_numbers(out, "{\"node\":", solution);
    write_result(out, search, solution);
    write_steps(out, latest, muli_solution_node(solution));
    write_changed_bindings(out, latest, search, solution);
    buffer_add_char(out, '}');
}

void latest_solution_free(LatestSolution *latest) {
    VECTOR_FREE(&latest->way);
    buffer_free(&latest->bindings);
    VECTOR_FREE(&latest->ends);
}
