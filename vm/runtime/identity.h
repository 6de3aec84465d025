/* Object identity: whose an object is, and what that means for the trail, for hash codes and for solutions.
 *
 * The header of an object holds the epoch that made it, one flag, and its identity hash code. Each node begins an
 * epoch. Epochs inside a search are odd, and epoch 0 is that of whatever is made for good.
 *
 * | An object is | If                                                 | So                                          |
 * |--------------|----------------------------------------------------|---------------------------------------------|
 * | old          | an earlier epoch than the present one made it      | writes to it are trailed                    |
 * | own          | a path of the innermost search made it             | a solution copies it; its hash is undone    |
 * | shared       | it is not own                                      | a solution copies it only if it has changed |
 * | canonical    | it is a class or an enum constant                  | a solution never copies it                  |
 *
 * "Changed" means that a field or an element has another value than before the search, other than one of the library's
 * caches; or that the object reaches one that is copied. Three kinds of own object are one of a kind, and a solution
 * holds the reader's in their place: a class's constants (constants.h), interned strings (intern.h) and cached boxes.
 * What the library hands out as the one instance is made for good (instances.h), and so is shared.
 *
 * The flag has one meaning for each kind of object that can have it: see the functions at the end. */
#pragma once

#include "vm/runtime/vm.h"

/* Epochs in which the reader of a search ran between two of its solutions. */
typedef struct Gap {
    uint64_t from, until;
    const struct Gap *earlier;
} Gap;

/* The epochs of a search, and what becomes of its solutions. */
typedef struct Ownership {
    uint64_t first;
    const Gap *gaps;
    bool has_reader; /* Java code gets its solutions */
    bool is_stream;  /* and may run between two of them */
} Ownership;

/* For when a search goes on: those epochs were not its own. The reader is now in the last argument. */
void ownership_exclude(Ownership *ownership, uint64_t from, uint64_t until, uint64_t reader_epoch);

static inline bool object_is_old(const Vm *vm, const void *object) {
    return ((const Object *)object)->header < vm->epoch;
}

static inline bool object_is_from_search(const Object *object) {
    return object->header >> EPOCH_SHIFT & 1;
}

static inline bool epoch_is_own(const Vm *vm, uint64_t epoch) {
    if (!vm->ownership || !(epoch >> EPOCH_SHIFT & 1) || epoch < vm->ownership->first) return false;
    const Gap *gap = vm->ownership->gaps;
    while (gap && epoch < gap->from) gap = gap->earlier;
    return !gap || epoch >= gap->until;
}

static inline bool object_is_own(const Vm *vm, const Object *object) {
    return epoch_is_own(vm, object->header);
}

static inline bool object_is_canonical(const Vm *vm, const Object *object) {
    return object->class->access & ACC_ENUM || object->class == vm->known.class;
}

/* Whether the library fills the field when it is first read, so that writing it changes nothing that a program can
 * tell: a map's views, a string's hash code. */
bool field_is_cache(const Field *field);

int32_t object_hash(Vm *vm, Object *object);

/* For a new object that stands for the other. */
static inline void object_take_hash(Object *copy, const Object *original) {
    copy->header = (copy->header & ~HASH_MASK) | (original->header & HASH_MASK);
}

/* Of a box: valueOf() made it for a symbolic value, so on a JVM it may be one of the cached boxes. */
static inline bool box_may_be_cached(const Object *box) {
    return box->header & HEADER_FLAG;
}

static inline void box_note_may_be_cached(Object *box) {
    box->header |= HEADER_FLAG;
}

/* Of an array of primitives: it is a solution's copy, which programs of the original cast to an array of boxes. With
 * symbols and no elements, the flag says that an array of any type is free instead: see free/array.h. */
static inline bool array_is_of_solution(const Array *array) {
    return array->header & HEADER_FLAG && (array->length || !array->symbols);
}

static inline void array_note_of_solution(Array *array) {
    array->header |= HEADER_FLAG;
}
