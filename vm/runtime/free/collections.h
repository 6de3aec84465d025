/* Free lists, sets and maps: the JDK's usual classes with a symbolic size.
 *
 * A list keeps its elements in a free array. A set or a map gets its table, through its own `put`, when the JDK's code
 * first reads that, so asking for its size makes no choice. */
#pragma once

#include "vm/runtime/free/array.h"
#include "vm/runtime/free/catalogue.h"

#define PARTS_CLASS "de/wwu/muli/freevar/Parts"

/* What the table of a map is to be made from. */
typedef struct Table {
    Object *map;
    Array *keys, *values; /* `values` is NULL for a set */
} Table;

/* For a native: NULL after signalling. */
Object *free_collection_new(Vm *vm, const Type *type, const Lineage *lineage, Shape shape);

static inline Term *table_size(const Table *table) {
    return free_array_contents(table->keys)->source->length;
}

/* Takes over from the set or map that Parts.filled() has made, and gives its table. */
Object *table_adopt(Vm *vm, const Table *table, Object *filled);
