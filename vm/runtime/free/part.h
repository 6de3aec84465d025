/* A part of a free value that is a reference. It is made when the program first loads it.
 *
 * Until then, and afterwards too, its field or element holds a Part: an object of a class of its own, which the program
 * never sees. Whoever reads a field or a local from C passes it through part_resolve(). */
#pragma once

#include "vm/runtime/free/types.h"

typedef enum Role {
    ROLE_DECLARED, /* never null, never another one, and made without a constructor */
    ROLE_INPUT,    /* whatever a caller could pass */
    ROLE_RECEIVER, /* the same, but never null */
} Role;

/* An object that has been made as an input on this path. */
typedef struct Input {
    const struct Part *part;
    const Type *type;
    const struct Input *earlier;
} Input;

/* What a value is called, and what its parts inherit. */
typedef struct Lineage {
    const char *name; /* `head.next`, shortened where that gets long */
    const char *root;
    uint32_t depth;
    uint8_t role;
    bool is_argument; /* of a constructor, so it can only be one of the inputs that came before: */
    const Input *aliases;
} Lineage;

/* Which of the fields that a caller may assign it does. A Supplier decides for objects that keep their own state. */
typedef enum FieldAssignment { ASSIGNS_ALL, ASSIGNS_PUBLIC, ASSIGNS_BY_FORCE } FieldAssignment;

/* The call that has made an object. */
typedef struct Construction {
    Method *maker;
    Slot *arguments; /* as in its frame: terms and Parts, after room for the receiver of a constructor */
    const struct Way *way;
    uint8_t assignment;
} Construction;

typedef struct Part {
    Class *class;
    uint64_t header;
    /* These four are trailed. */
    uint64_t made_in; /* the epoch plus one, or 0 */
    Slot value;
    Slot on_entry;     /* of an input: a copy that the program cannot change */
    Slot construction; /* or NULL */
    const Type *type;
    Lineage lineage;
    const struct Table *table; /* if it is the table of a free map: see collections.h */
} Part;

/* A list on the present path. */
typedef struct Chain {
    void *item;
    const struct Chain *earlier;
} Chain;

/* Of a launched region. */
typedef struct FreeParameter {
    const char *name;
    char letter;
    Value value;
} FreeParameter;

/* In Vm.free. */
typedef struct FreeValues {
    Class *part_class;
    Class *caller;             /* in whose package the caller of a launched region is */
    struct Supplier *supplier; /* or NULL */
    Method *make, *make_then_retry;
    struct Catalogue *catalogue;
    struct Undecided *undecided;
    /* The rest is trailed. */
    Slot parameters;   /* a Chain of FreeParameter */
    Slot inputs;       /* Input */
    Slot lengths;      /* a Chain of Term */
    Slot tables;       /* a Chain of Part */
    uint64_t made;     /* how many parts and elements */
    uint64_t intruder; /* the first epoch of the last search that has made a part of a value from outside it */
} FreeValues;

FreeValues *free_values(Vm *vm);
void chain_add(Vm *vm, Slot *chain, void *item);

/* For each part, element or character that is made. `epoch` is that of the value that it belongs to. */
void free_note_made(Vm *vm, uint64_t epoch);

static inline Part *as_part(const Vm *vm, const Object *object) {
    return vm->free && object && object->class == vm->free->part_class ? (Part *)object : NULL;
}

/* The value of a part that has been made. Anything else as it is. */
static inline Object *part_resolve(const Vm *vm, Object *object) {
    const Part *part = as_part(vm, object);
    return part && part->made_in ? part->value.object : object;
}

Lineage lineage_root(const char *name, Role role);

/* `step` is `.next` or `[3]`. */
Lineage lineage_step(const Lineage *parent, const char *step);

Part *part_new(Vm *vm, const Type *type, Lineage lineage);

/* A new variable or a new part, whichever the type needs. */
Value free_value_new(Vm *vm, const Type *type, Lineage lineage);

/* Makes a field of an object of that type free. False after signalling. */
bool free_field(Vm *vm, Object *object, const Type *type, const Lineage *lineage, const Field *field);

/* A new variable that is not negative, and that VmOptions.max_length applies to. */
Term *free_length_new(Vm *vm, const char *name);

/* Whether the instructions that read the field look for a Part. */
bool field_may_hold_part(const Field *field);

/* The alternatives of a choice, as booleans. */
typedef VECTOR(Term *) Cases;

/* Adds one that the solver has no say in, and that is shown as this text. */
void cases_add_fact(Vm *vm, Cases *cases, const char *text);

/* For a native or a slow path: the case that the search has decided on, or -1 if it has not been asked yet. */
int64_t cases_decided(Vm *vm);

/* Gives 0 if there is one case. Otherwise it offers the choice, and gives -1. */
int64_t cases_offer(Vm *vm, Cases cases);
