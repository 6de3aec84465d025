/* Arrays of a free length. Such an array looks empty to C code and to the interpreter's fast paths. It holds only the
 * elements that the path has read or written, under indexes that may be symbolic, so its length costs nothing. */
#pragma once

#include "vm/runtime/free/cells.h"
#include "vm/runtime/free/part.h"

/* What an array and its clones have in common. */
typedef struct Source {
    const Type *element;
    Lineage lineage;
    Term *length;
    bool is_list; /* its elements are named as `get(i)` */
    uint64_t epoch;
    /* These two are trailed. */
    Slot read;      /* Cells: the elements as they were at first, which agree wherever their indexes do */
    uint64_t known; /* a length that it has at least */
} Source;

/* What Array.symbols points to. A write replaces it. */
typedef struct Contents {
    Source *source;
    const Cells *written;
    Array *ordinary; /* if a native has needed one; it then has the elements */
} Contents;

/* No other array has both the flag and symbols. */
static inline bool array_is_free(const Array *array) {
    return array->symbols && array->header & HEADER_FLAG && !array->length;
}

static inline Array *as_free_array(Object *object) {
    return object && object->class->component && array_is_free((Array *)object) ? (Array *)object : NULL;
}

static inline const Contents *free_array_contents(const Array *array) {
    return (const Contents *)(const void *)array->symbols;
}

/* `class` is the array's own. */
Array *free_array_new(Vm *vm, Class *class, Source source);
Array *free_array_clone(Vm *vm, const Array *array);

/* It is concrete once the array has an ordinary one. */
Value free_array_length(const Array *array);
void free_array_settle(Vm *vm, Array *array, Array *ordinary);

/* For natives and slow paths, which run again after a choice; false after signalling. The first throws if the index is
 * out of bounds. The other two need it to be within. A reference that is read may be a Part. */
bool free_array_check(Vm *vm, const Array *array, Slot index);
bool free_array_read(Vm *vm, Array *array, Slot index, Value *value);
void free_array_write(Vm *vm, Array *array, Slot index, Value value);

/* Those that were read and then those that were written, so that a later one wins where their indexes are equal. */
CellList free_array_cells(const Array *array);

typedef VECTOR(Term *) ArrayTerms;

/* Appends the length, and the symbolic index and primitive value of each of those cells. */
void free_array_terms(const Array *array, ArrayTerms *terms);

/* An ordinary array for constants in the place of those terms, which `*next` steps over. It is cut after `most`
 * elements, and holds Parts where the cells do. NULL after signalling. */
Array *free_array_with(Vm *vm, const Array *array, Term *const **next, int32_t most);
