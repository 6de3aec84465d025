/* Objects and arrays, and every way of writing to them. A write that bypasses these functions is not undone. */
#pragma once

#include "vm/runtime/class.h"

/* The parts of the header: see identity.h. */
enum { HASH_BITS = 23, EPOCH_SHIFT = 24 };
#define HASH_MASK ((UINT64_C(1) << HASH_BITS) - 1)
#define HEADER_FLAG (UINT64_C(1) << HASH_BITS)

struct Object {
    Class *class;
    uint64_t header;
    Slot fields[];
};

/* Elements lie in `data` at their natural width; a reference takes 8 bytes. */
typedef struct Array {
    Class *class;
    uint64_t header;
    int32_t length;
    uint32_t plain_length; /* 0 while `symbols` is set, so that one comparison checks the index and concreteness */
    Term **symbols;        /* NULL, or for each element its term, or NULL where `data` holds it */
    uint8_t data[];
} Array;

#define ARRAY_DATA(Type, array) ((Type *)(array)->data)

/* Zeroed, and without running a constructor or initialising the class. */
Object *object_new(Vm *vm, Class *class);

/* Whether one block of that size may be allocated. False after signalling. */
bool vm_make_room(Vm *vm, size_t size);

/* `class` is the array's own class. NULL after signalling: the length is negative, or past the memory limit. */
Array *array_new(Vm *vm, Class *class, int32_t length);

/* The same with `count` dimensions filled, whose lengths are concrete ints. */
Array *array_new_dimensions(Vm *vm, Class *class, const Slot *sizes, unsigned count);

static inline size_t object_size(const Object *object) {
    if (!object->class->component) return object->class->instance_size;
    return sizeof(Array) + (size_t)((const Array *)object)->length * object->class->element_size;
}

/* A shallow copy of an object or an array, symbolic values included. NULL after signalling. */
Object *object_clone(Vm *vm, Object *object);

/* `object` is ignored for a static field. */
Value field_get(const Object *object, const Field *field);
void field_set(Vm *vm, Object *object, const Field *field, Value value);

/* By name, for fields that are known to exist. Slow: keep the Field where it matters. */
Value object_get(const Object *object, const char *name);
void object_set(Vm *vm, Object *object, const char *name, Value value);

/* The index must be in bounds, and a reference must fit the array. Values may be symbolic. */
Value array_get(const Array *array, int32_t index);
void array_set(Vm *vm, Array *array, int32_t index, Value value);

/* Like memmove, symbolic elements included, and with no checks. */
void array_copy(Vm *vm, const Array *from, int32_t from_index, Array *to, int32_t to_index, int32_t count);

/* Whether none of these elements is symbolic, so that `data` can be read as it is. */
bool array_is_concrete(const Array *array, int32_t index, int32_t count);

/* Call before writing these elements of `data` directly. They become concrete. */
void array_prepare_write(Vm *vm, Array *array, int32_t index, int32_t count);

/* A new Integer, Boolean and so on, which is never one of the JDK's cached boxes. The value may be symbolic. */
Object *box_new(Vm *vm, PrimitiveType type, Value value);

/* The box that the JDK has cached for that value, or NULL. */
Object *box_cached(Vm *vm, PrimitiveType type, Bits bits);

/* The box that valueOf() gives, as far as the JDK has filled its caches. */
Object *box_canonical(Vm *vm, PrimitiveType type, Value value);

/* Whether the object is a box, and if so its type and value. */
bool box_open(const Vm *vm, const Object *object, PrimitiveType *type, Value *value);

/* The class whose initialisation fills the cache of such boxes, or NULL if there is no cache. */
const char *box_cache_name(PrimitiveType type);
