/* Finding the method that a name such as `Coins.pair` means, and the values of its parameters. */
#pragma once

#include "vm/runtime/free/types.h"

typedef struct Parameter {
    const char *name;
    char letter;
    bool is_free;
    Value value;      /* of a primitive that is not free */
    const char *text; /* of a reference that is not free: a String or a box, or NULL */
    const Type *type;
} Parameter;

typedef struct Region {
    Class *class;
    Method *method;
    Method *constructor;    /* for an instance method, if its class has one without parameters */
    bool has_free_receiver; /* if not */
    VECTOR(Parameter) parameters;
} Region;

/* Whether its method is a constructor. Its result is then the new object. */
static inline bool region_constructs(const Region *region) {
    return *region->method->name == '<';
}

/* The descriptor of its result. */
const char *region_result(const Region *region);

/* See muli_start_search(). */
bool region_find(Vm *vm, Region *region, const char *name, const char *const *classes, const char *const *arguments,
                 char **error);

/* A class by its name with dots, which may be that of a nested class. NULL if there is none; also `*error` is set if
 * there is one that does not load. */
Class *program_class(Vm *vm, const char *name, char **error);

/* "(int, long)", as in the name of a region. */
const char *region_parameter_list(Vm *vm, const Method *method);

/* The name that no other method has. */
const char *region_name(Vm *vm, const Method *method);

/* Of a parameter that is not free, once its class is initialised. */
Value region_fixed_value(Vm *vm, const Parameter *parameter);
