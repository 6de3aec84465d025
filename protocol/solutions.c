#include "protocol/solutions.h"

#include <muli/explain.h>

#include "protocol/connection.h"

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

void solution_write_extras(Buffer *out, MuliSearch *search, MuliSolution *solution) {
    write_inputs(out, solution);
    int64_t cost;
    if (!muli_solution_cost(solution, &cost)) return;
    json_write_number(out, ",\"cost\":", (uint64_t)cost);
    json_write_text(out, ",\"goal\":", muli_search_goal(search) == MULI_MAXIMIZE ? "maximize" : "minimize");
    json_write_number(out, ",\"milliseconds\":", (uint64_t)(muli_search_stats(search).milliseconds + 0.5));
}

static void write_result(Buffer *out, MuliSearch *search, MuliSolution *solution) {
    json_write_text(out, ",\"kind\":", muli_node_kind_name(muli_node_kind(muli_solution_node(solution))));
    json_write_text(out, ",\"text\":", muli_solution_text(solution));
    solution_write_extras(out, search, solution);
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

static void write_path(Buffer *out, LatestSolution *latest, const MuliNode *node) {
    latest_follow_path(latest, node);
    buffer_add(out, ",\"path\":\"");
    VECTOR_EACH (step, &latest->way) {
        if (step->index < 10)
            buffer_append(out, (char[]){(char)('0' + step->index), '.'}, 2);
        else
            buffer_format(out, "%u.", step->index);
    }
    if (latest->way.count) out->length--;
    buffer_add_char(out, '"');
}

void solution_write(Buffer *out, LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    json_write_number(out, "{\"search\":", muli_search_id(search));
    write_numbers(out, ",\"node\":", solution);
    write_path(out, latest, muli_solution_node(solution));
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

void solution_write_difference(Buffer *out, const LatestSolution *latest) {
    json_write_number(out, ",\"keep\":", latest->kept_steps);
    buffer_add(out, ",\"steps\":[");
    for (size_t i = latest->kept_steps; i < latest->way.count; i++) {
        if (i > latest->kept_steps) buffer_add_char(out, ',');
        buffer_add_integer(out, latest->way.items[i].index);
    }
    json_write_number(out, "],\"keepBindings\":", latest->kept_bindings);
    buffer_add(out, ",\"bindings\":[");
    for (size_t i = latest->kept_bindings; i < latest->ends.count; i++) {
        if (i > latest->kept_bindings) buffer_add_char(out, ',');
        latest_write_binding(out, latest, i);
    }
    buffer_add(out, "]}");
}

void solution_write_compact(Buffer *out, LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    write_numbers(out, "{\"node\":", solution);
    write_result(out, search, solution);
    latest_advance(latest, search, solution);
    solution_write_difference(out, latest);
}
