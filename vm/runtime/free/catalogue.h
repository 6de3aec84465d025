/* The classes that a free object can be of, and the ways of making one. */
#pragma once

#include "vm/runtime/free/part.h"

/* The types that are free in a way of their own. */
typedef enum Shape {
    SHAPE_OBJECT,
    SHAPE_ARRAY,
    SHAPE_BOX,
    SHAPE_STRING,
    SHAPE_ENUM,
    SHAPE_LIST,
    SHAPE_SET,
    SHAPE_MAP,
    SHAPE_OPTIONAL,
} Shape;

Shape shape_of(const Vm *vm, const Class *class);

/* What has come of the constructors of a class so far, on all paths. */
typedef struct Attempts {
    const Class *class;
    bool has_succeeded, is_reported;
    const char *thrown;
} Attempts;

/* Of a type of SHAPE_OBJECT. */
typedef struct Way {
    Classes classes;    /* by name; several only if no constructor runs */
    Method *maker;      /* a constructor, a static factory or a method of a further input; or NULL */
    Attempts *attempts; /* may be NULL */
    /* Only a Supplier sets these. */
    const Field *constant; /* the static field that holds the object */
    Class *literal;        /* the class whose mirror it is */
    const char *text;      /* of the choice: `Locale.ROOT` */
} Way;

typedef VECTOR(Way) Ways;

/* Somebody who passes the inputs of a launched region, and has other means than the class path shows. */
typedef struct Supplier {
    /* Adds the classes that a free object may be of, in place of all those on the class path. */
    void (*add_subclasses)(struct Supplier *self, Class *declared, Classes *found);
    /* Gives the ways to an input, from the usual ones. */
    Ways (*revise_ways)(struct Supplier *self, Class *declared, Ways usual);
    /* A static method that is passed the Part and each object that a maker has made for it, and gives the input. */
    Method *prepare;
} Supplier;

/* By the name of their first class. None after signalling, and if there is none. */
Ways ways_of(Vm *vm, const Type *type, Role role);

/* NULL if the type can be free, as far as its own class and that of its elements go. Otherwise why it cannot. */
const char *type_obstacle(Vm *vm, const Type *type, Role role);

/* Whether the caller of a launched region may use the member. */
bool caller_may_use(const Vm *vm, const Class *owner, uint16_t access);

/* Whether it assigns the field of an object that it has made. */
bool caller_assigns(const Vm *vm, const Construction *construction, const Field *field);

/* The next class that has only ever thrown while it was being made, once; or NULL. */
const Attempts *next_unmakeable(Vm *vm);
