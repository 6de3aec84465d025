/* How values sit in locals, on the operand stack and in fields.
 *
 * A slot is one word. A reference is a pointer. An int or a float has its bits in the upper half and zero below, so
 * that 64-bit addition and comparison work on ints as they are. A long or a double takes two slots: zero, then its
 * bits. A symbolic value of any type is its term's address plus one in the first slot: one bit tells it from all the
 * rest. */
#pragma once

#include <string.h>

#include "vm/solver/term.h"

typedef struct Vm Vm;
typedef struct Class Class;
typedef struct Method Method;
typedef struct Object Object;

typedef union Slot {
    uint64_t bits;
    int64_t as_long; /* the second slot of a pair */
    double as_double;
    Object *object;
    struct Array *array;
    void *pointer; /* the VM's own, in a native method's scratch slots */
    struct {
        uint32_t tag;
        union {
            int32_t as_int;
            float as_float;
        };
    };
} Slot;

/* Any value. `second` only counts for a long or a double. */
typedef struct Value {
    Slot first, second;
} Value;

#define NOTHING ((Value){0})

static inline bool is_symbolic(Slot slot) {
    return slot.bits & 1;
}

static inline Term *slot_term(Slot slot) {
    return (Term *)((char *)slot.pointer - 1);
}

static inline Slot term_slot(Term *term) {
    return (Slot){.pointer = (char *)term + 1};
}

static inline Slot int_slot(int32_t value) {
    return (Slot){.bits = (uint32_t)value * (UINT64_C(1) << 32)};
}

static inline Slot float_slot(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return int_slot(bits);
}

static inline Slot object_slot(void *object) {
    return (Slot){.object = object};
}

static inline Value int_value(int32_t value) {
    return (Value){.first = int_slot(value)};
}

static inline Value float_value(float value) {
    return (Value){.first = float_slot(value)};
}

static inline Value long_value(int64_t value) {
    return (Value){.second.as_long = value};
}

static inline Value double_value(double value) {
    return (Value){.second.as_double = value};
}

static inline Value object_value(void *object) {
    return (Value){.first.object = object};
}

static inline Value term_value(Term *term) {
    return (Value){.first = term_slot(term)};
}

/* The concrete long or double that begins at `pair`. */
static inline int64_t long_at(const Slot *pair) {
    return pair[1].as_long;
}

static inline double double_at(const Slot *pair) {
    return pair[1].as_double;
}

static inline bool type_is_wide(PrimitiveType type) {
    return type == TYPE_LONG || type == TYPE_DOUBLE;
}

/* Between the primitive types and their descriptors' letters. */
static inline char type_letter(PrimitiveType type) {
    return "ZBCSIJFD"[type];
}

static inline PrimitiveType letter_type(char letter) {
    PrimitiveType type = TYPE_BOOLEAN;
    while (type < TYPE_DOUBLE && type_letter(type) != letter) type++;
    return type;
}

/* The value that begins at `slots`, whose descriptor begins with `letter`. */
static inline Value value_at(const Slot *slots, char letter) {
    return letter == 'J' || letter == 'D' ? (Value){slots[0], slots[1]} : (Value){.first = slots[0]};
}

/* Between a concrete value and the solver's form of it. */
static inline Bits value_bits(Value value, PrimitiveType type) {
    if (type_is_wide(type)) return value.second.as_long;
    return type == TYPE_FLOAT ? (Bits)(uint32_t)value.first.as_int : value.first.as_int;
}

static inline Value bits_value(Bits bits, PrimitiveType type) {
    return type_is_wide(type) ? long_value(bits) : int_value((int32_t)bits);
}

/* The value's own term, or a constant. */
static inline Term *value_term(Value value, PrimitiveType type) {
    return is_symbolic(value.first) ? slot_term(value.first) : term_constant(type, value_bits(value, type));
}
