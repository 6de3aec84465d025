#include "protocol/columns.h"

#include "protocol/connection.h"
#include "protocol/solutions.h"

static const char *const names[COLUMN_COUNT] = {"node",         "text",         "keep",     "stepCount", "steps",
                                                "keepBindings", "bindingCount", "bindings", "table",     "extras"};

/* Nearly all have one digit or two, and a solution has a dozen. */
static inline void add_number(Columns *columns, Column column, uint64_t number) {
    Buffer *out = &columns->elements[column];
    if (number < 10)
        buffer_append(out, (char[]){',', (char)('0' + number)}, 2);
    else if (number < 100)
        buffer_append(out, (char[]){',', (char)('0' + number / 10), (char)('0' + number % 10)}, 3);
    else
        json_write_number(out, ",", number);
}

static void add_extras(Columns *columns, MuliSearch *search, MuliSolution *solution) {
    bool is_exception = muli_node_kind(muli_solution_node(solution)) == MULI_EXCEPTION;
    if (!is_exception && !muli_solution_input_count(solution) && !muli_solution_cost(solution, &(int64_t){0})) return;
    Buffer *out = &columns->elements[COLUMN_EXTRAS];
    json_write_number(out, ",{\"index\":", muli_solution_index(solution));
    if (is_exception) buffer_add(out, ",\"kind\":\"exception\"");
    solution_write_extras(out, search, solution);
    buffer_add_char(out, '}');
}

static void add_steps(Columns *columns, const LatestSolution *latest) {
    add_number(columns, COLUMN_KEEP, latest->kept_steps);
    add_number(columns, COLUMN_STEP_COUNT, latest->way.count - latest->kept_steps);
    for (size_t i = latest->kept_steps; i < latest->way.count; i++)
        add_number(columns, COLUMN_STEPS, latest->way.items[i].index);
}

static size_t position_in_table(Columns *columns, const LatestSolution *latest, size_t binding) {
    size_t start = latest_binding_start(latest, binding), length = latest->ends.items[binding] - start;
    size_t next = columns->positions.keys.count;
    size_t position = numbering_of(&columns->positions, latest->bindings.data + start, length);
    if (position < next) return position;
    buffer_add_char(&columns->elements[COLUMN_TABLE], ',');
    latest_write_binding(&columns->elements[COLUMN_TABLE], latest, binding);
    return next;
}

static void add_bindings(Columns *columns, const LatestSolution *latest) {
    add_number(columns, COLUMN_KEEP_BINDINGS, latest->kept_bindings);
    add_number(columns, COLUMN_BINDING_COUNT, latest->ends.count - latest->kept_bindings);
    for (size_t i = latest->kept_bindings; i < latest->ends.count; i++)
        add_number(columns, COLUMN_BINDINGS, position_in_table(columns, latest, i));
}

void columns_add(Columns *columns, LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    if (!columns->count++) columns->first_index = muli_solution_index(solution);
    add_number(columns, COLUMN_NODE, muli_node_id(muli_solution_node(solution)));
    json_write_text(&columns->elements[COLUMN_TEXT], ",", muli_solution_text(solution));
    add_extras(columns, search, solution);
    latest_advance(latest, search, solution);
    add_steps(columns, latest);
    add_bindings(columns, latest);
}

size_t columns_size(const Columns *columns) {
    size_t size = 0;
    for (size_t i = 0; i < COLUMN_COUNT; i++) size += columns->elements[i].length;
    return size;
}

void columns_take(Columns *columns, Buffer *out, const MuliSearch *search) {
    json_write_number(out, "{\"search\":", muli_search_id(search));
    json_write_number(out, ",\"index\":", columns->first_index);
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        Buffer *elements = &columns->elements[i];
        json_write_text(out, ",", names[i]);
        buffer_add(out, ":[");
        if (elements->length) buffer_append(out, elements->data + 1, elements->length - 1);
        buffer_add_char(out, ']');
        buffer_truncate(elements, 0);
    }
    buffer_add_char(out, '}');
    numbering_clear(&columns->positions);
    columns->count = 0;
}

void columns_free(Columns *columns) {
    for (size_t i = 0; i < COLUMN_COUNT; i++) buffer_free(&columns->elements[i]);
    numbering_free(&columns->positions);
}
