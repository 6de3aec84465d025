#include "protocol/delta.h"

void delta_add(Delta *delta, Locator locator, const MuliSearch *search, const MuliNode *node, bool lacks_children) {
    NodeLink link = node_link(node);
    Buffer *text = &delta->text;
    size_t position = numbering_of(&delta->ids, &link.id, sizeof link.id), start = text->length;
    if (position == delta->records.count) {
        node_write_place(text, node);
        VECTOR_PUSH(&delta->records, (Record){link, {start, text->length - start}});
        start = text->length;
    }
    node_write_outcome(text, locator, search, node);
    buffer_add(text, lacks_children ? ",\"unsent\":true}" : "}");
    delta->records.items[position].outcome = (Span){start, text->length - start};
}

/* All but the link, to the closing brace. */
static void write_rest(Buffer *out, const Delta *delta, const Record *record) {
    buffer_append(out, delta->text.data + record->place.start, record->place.length);
    buffer_append(out, delta->text.data + record->outcome.start, record->outcome.length);
}

static void write_objects(Buffer *out, const Delta *delta) {
    VECTOR_EACH (record, &delta->records) {
        if (record != delta->records.items) buffer_add_char(out, ',');
        node_write_link(out, record->link);
        write_rest(out, delta, record);
    }
}

/* Most nodes differ from some other only in their links. */
static void write_table(Buffer *out, const Delta *delta) {
    Numbering positions = {0};
    Buffer entry = {0}, table = {0};
    VECTOR_EACH (record, &delta->records) {
        buffer_truncate(&entry, 0);
        buffer_add(&entry, ",{");
        write_rest(&entry, delta, record);
        size_t next = positions.keys.count, position = numbering_of(&positions, entry.data, entry.length);
        if (position == next) buffer_append(&table, entry.data + !next, entry.length - !next);
        json_write_number(out, record == delta->records.items ? "],\"record\":[" : ",", position);
    }
    buffer_add(out, "],\"table\":[");
    buffer_append(out, table.data, table.length);
    buffer_free(&table);
    buffer_free(&entry);
    numbering_free(&positions);
}

static void write_columns(Buffer *out, const Delta *delta) {
    const Record *first = delta->records.items;
    VECTOR_EACH (record, &delta->records)
        json_write_number(out, record == first ? ",\"columns\":{\"id\":[" : ",", record->link.id);
    VECTOR_EACH (record, &delta->records) {
        buffer_add(out, record == first ? "],\"parent\":[" : ",");
        node_write_parent(out, record->link);
    }
    write_table(out, delta);
    buffer_add(out, "]}");
}

void delta_take(Delta *delta, Buffer *out, bool in_columns) {
    buffer_add(out, ",\"nodes\":[");
    if (!in_columns) write_objects(out, delta);
    buffer_add_char(out, ']');
    if (in_columns && delta->records.count) write_columns(out, delta);
    delta->records.count = 0;
    numbering_clear(&delta->ids);
    buffer_truncate(&delta->text, 0);
}

void delta_free(Delta *delta) {
    VECTOR_FREE(&delta->records);
    numbering_free(&delta->ids);
    buffer_free(&delta->text);
}
