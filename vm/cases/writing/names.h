/* What a test in one package may use, and how its source names types. Texts are on the collected heap. */
#pragma once

#include "vm/runtime/free/types.h"

typedef struct Import {
    const char *simple, *qualified;
    bool is_written; /* otherwise it needs no import, and only holds its name */
} Import;

typedef struct Names {
    Vm *vm;
    const char *package; /* with slashes, and one at its end unless it is the unnamed one */
    VECTOR(Import) imports;
    VECTOR(const char *) assertions; /* the methods of JUnit's Assertions in use */
    bool has_raw_types;
    bool wants_raw_types; /* javac has refused the test with type arguments */
} Names;

Names *names_new(Vm *vm, const Class *tested);

bool names_may_use_class(const Names *names, Class *class);
bool names_may_use_member(const Names *names, const Class *owner, uint16_t access);

/* The class, or the first of its superclasses that the test may use. */
Class *names_usable_class(const Names *names, Class *class);

/* The method by which a test calls this one: itself, or one that it overrides. NULL if there is none. */
Method *names_face(const Names *names, Method *method);

bool class_is_generic(const Class *class);

/* Whether its instances need an enclosing one. */
bool class_is_inner(const Class *class);

/* Whether the type has arguments, and is written with them. */
bool names_keep_arguments(const Names *names, const Type *type);

/* These import what they must. The last takes the name, with slashes, of a class that is not nested. */
const char *names_class(Names *names, Class *class);
const char *names_type(Names *names, const Type *type);
const char *names_without_arguments(Names *names, Class *class);
const char *names_with_wildcards(Names *names, Class *class);
const char *names_top_level(Names *names, const char *name);

/* Notes the use of an assertion, and returns its name. */
const char *names_assertion(Names *names, const char *name);
