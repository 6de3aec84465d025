/* Free references, of which a path has only made what it has used. Nothing here makes more, except in an evaluator's
 * sandbox, which undoes it. */
#pragma once

#include "vm/inspect/typed.h"

/* Whether the value is a part that is not made yet. */
bool typed_is_unmade(const Vm *vm, Typed typed);

/* "not yet made: null, Box or Dot" */
const char *unmade_description(Vm *vm, Typed typed);

/* Whether it is one for which the program can still get null. */
bool unmade_can_be_null(const Vm *vm, Typed typed);

/* For a sandbox. With `is_present`, null is not among the choices. `*result` is as for sandbox_call(). */
Outcome unmade_make(Vm *vm, Typed typed, bool is_present, Value *result);

/* Counts the parts and elements that the path has made. */
uint64_t open_made_count(const Vm *vm);

/* The classes that an object can still be of; none if it has just one. */
typedef VECTOR(Class *) PossibleClasses;
PossibleClasses open_classes(const Object *object);

typedef struct Member {
    const char *name;   /* "length", "[i]" */
    const char *suffix; /* what follows its owner in an expression, or NULL */
    Typed typed;
} Member;

typedef VECTOR(Member) Members;

/* For an array or a collection of a free length: that length, and the elements that the path has used. A later one
 * hides an earlier one whose index turns out to be equal. None for any other object. */
Members open_members(Vm *vm, Object *object);

/* NULL unless it is an array of a free length. One that has become an ordinary array is put into `*object`. */
Array *open_array(Object **object);
Typed open_array_length(const Array *array);

/* For a sandbox, and an index within bounds. No value if which element it is would be a choice. */
Typed open_array_element(Vm *vm, Array *array, Typed index);
