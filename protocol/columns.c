#include "protocol/columns.h"

#include "protocol/connection.h"
#include "protocol/solutions.h"

static const char *const names[COLUMN_COUNT] = {"node", "text", "record", "table"};

/* Adds what solution_write_difference() would write, in less time. */
static void add_difference(Buffer *key, const LatestSolution *latest, MuliNodeKind kind) {
    uint32_t counts[] = {kind, (uint32_t)latest->kept_steps, (uint32_t)latest->way.count,
                         (uint32_t)latest->kept_bindings};
    buffer_append(key, counts, sizeof counts);
    for (size_t i = latest->kept_steps; i < latest->way.count; i++)
        buffer_append(key, &latest->way.items[i].index, sizeof(uint32_t));
    size_t start = latest_binding_start(latest, latest->kept_bindings);
    size_t end = latest_binding_start(latest, latest->ends.count);
    if (start < end) buffer_append(key, latest->bindings.data + start, end - start);
}

static size_t position_in_table(Columns *columns, LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    Buffer *key = &columns->key, *table = &columns->elements[COLUMN_TABLE];
    MuliNodeKind kind = muli_node_kind(muli_solution_node(solution));
    key->length = 0;
    solution_write_extras(key, search, solution);
    size_t extras = key->length, next = columns->positions.keys.count;
    latest_advance(latest, search, solution);
    add_difference(key, latest, kind);
    size_t position = numbering_of(&columns->positions, key->data, key->length);
    if (position < next) return position;
    json_write_text(table, ",{\"kind\":", muli_node_kind_name(kind));
    buffer_append(table, key->data, extras);
    solution_write_difference(table, latest);
    return position;
}

void columns_add(Columns *columns, LatestSolution *latest, MuliSearch *search, MuliSolution *solution) {
    if (!columns->count++) columns->first_index = muli_solution_index(solution);
    json_write_number(&columns->elements[COLUMN_NODE], ",", muli_node_id(muli_solution_node(solution)));
    json_write_text(&columns->elements[COLUMN_TEXT], ",", muli_solution_text(solution));
    json_write_number(&columns->elements[COLUMN_RECORD], ",", position_in_table(columns, latest, search, solution));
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
    buffer_free(&columns->key);
}
