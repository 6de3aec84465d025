/* Declared types with their type arguments, which say what the fields and elements of a free value are. All of them
 * live on the collected heap. What a damaged signature or a missing class leaves unknown is its erasure. */
#pragma once

#include "vm/runtime/vm.h"

typedef struct Type Type;
struct Type {
    Class *class;
    uint32_t count;
    const Type **arguments; /* of an array, its component */
    bool
        is_loose; /* it stands for a variable whose bounds it does not quite express, as in `T extends Comparable<T>` */
};

const Type *type_plain(Class *class);

/* The class with the bounds of its variables as arguments. */
const Type *type_with_bounds(Vm *vm, Class *class);

/* The class with the arguments of another type, if it has any use for them. */
const Type *type_like(Class *class, const Type *other);
const Type *array_type_of(Vm *vm, const Type *component);

/* Object if the type is raw. */
const Type *type_argument(const Vm *vm, const Type *type, uint32_t index);

/* These give NULL after signalling. `owner` is the type of the object that has the member, or NULL. */
const Type *type_of_signature(Vm *vm, const char *signature);
const Type *type_of_field(Vm *vm, const Type *owner, const Field *field);
const Type **types_of_parameters(Vm *vm, const Type *owner, const Method *method);
const Type *type_of_result(Vm *vm, const Type *owner, const Method *method);

/* The type that an instance of the class has if it is also of the declared type. NULL if none is. */
const Type *type_of_subclass(Vm *vm, const Type *declared, Class *class);

/* Whether a value of the first can stand where the second is declared. */
bool type_fits(const Type *type, const Type *declared);

/* As source has it, without packages: `List<Shape>[]`. */
const char *type_text(const Type *type);
