/* A free object whose class is one of several. It has a class of the VM's own, below all that those have in common,
 * and gets a narrower one, in place, when a call or a type test tells them apart. Its fields become free as the classes
 * that declare them become certain. */
#pragma once

#include "vm/runtime/decide.h"
#include "vm/runtime/free/part.h"

/* In Class.undecided. */
typedef struct Undecided {
    Method *(*select)(Class *class, Method *declared); /* class_select() of an interface's method */
    Vm *vm;
    Classes classes;    /* by name */
    uint32_t part_slot; /* where its objects have their Part, beyond the fields of every class */
    VECTOR(Class *) narrower;
} Undecided;

/* An object of one of these classes for the part, made without a constructor. NULL after signalling. */
Object *undecided_object_new(Vm *vm, Part *part, Classes classes);

/* `shape instanceof Box`: that the value is of one of `some`, out of `all`. */
const char *classes_fact(const char *name, Classes some, Classes all);

/* For natives and slow paths, with an object that may be undecided. The second is false after signalling. */
Answer decide_instance(Vm *vm, Object *object, Class *type);
bool decide_class(Vm *vm, Object *object);
