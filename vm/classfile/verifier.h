/* What the files of the verifier share. It infers a type for each slot at each instruction (JVMS 4.10.2) and does not
 * read StackMapTable, so it treats every version of class file alike. It keeps its first error and goes on harmlessly
 * until its caller looks. */
#pragma once

#include "base/arena.h"
#include "base/map.h"
#include "base/vector.h"
#include "vm/classfile/opcodes.h"

/* One of the constants below, or one of the last three plus a number. */
typedef uint32_t SlotType;

enum {
    SLOT_UNUSABLE,
    SLOT_INT,
    SLOT_FLOAT,
    SLOT_LONG,
    SLOT_DOUBLE,
    SLOT_SECOND_HALF,
    SLOT_NULL,
    SLOT_UNCONSTRUCTED_THIS,
    SLOT_NUMBER_MASK = (1 << 28) - 1,
    SLOT_RETURN_ADDRESS = 1 << 28, /* plus the pc to return to */
    SLOT_UNCONSTRUCTED = 2 << 28,  /* plus the pc of its `new` */
    SLOT_OBJECT = 3 << 28,         /* plus an index into Verifier.names */
};

typedef struct TypeState {
    struct TypeState *other;   /* for the same pc, with other return addresses */
    struct TypeState *pending; /* the next in the work list */
    uint32_t pc, depth;
    bool is_pending;
    SlotType slots[]; /* the locals, then the operand stack */
} TypeState;

typedef struct Verifier {
    const ClassFile *file;
    const Hierarchy *hierarchy;
    Ancestry own_ancestry;
    Map types;                  /* from a class name or an array descriptor to its SlotType */
    VECTOR(const char *) names; /* and back */
    int64_t budget;             /* of steps; it bounds both time and memory */
    char *error;
    /* Of the present method. */
    const MethodInfo *method;
    const Code *code;
    Decoded instruction;
    TypeState *state;
} Verifier;

static inline SlotType slot_kind(SlotType type) {
    return type & ~(SlotType)SLOT_NUMBER_MASK;
}

static inline bool slot_is_wide(SlotType type) {
    return type == SLOT_LONG || type == SLOT_DOUBLE;
}

/* verify.c */
void verifier_fail(Verifier *verifier, const char *format, ...) PRINTF_LIKE(2) __attribute__((cold));
bool verifier_spend(Verifier *verifier, size_t steps);

/* verify_types.c */
SlotType type_named(Verifier *verifier, const char *name);
SlotType type_of_descriptor(Verifier *verifier, const char *descriptor);
SlotType type_array_of(Verifier *verifier, SlotType component);
/* The class name or array descriptor of a SLOT_OBJECT, or else words for a message. */
const char *type_name(const Verifier *verifier, SlotType type);
bool type_is_assignable(Verifier *verifier, SlotType from, SlotType to);
SlotType type_merge(Verifier *verifier, SlotType old, SlotType added);

/* verify_operands.c: the checks of the present instruction that need no types. */
void verify_operands(Verifier *verifier);

/* verify_effects.c: what the present instruction does to `state`, apart from jumping. */
void verify_effect(Verifier *verifier);
void verifier_push(Verifier *verifier, SlotType type);
void verifier_store(Verifier *verifier, uint32_t slot, SlotType type);
