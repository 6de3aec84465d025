/* What names mean at one point of a path: a frame's variables, the path's free variables, and classes. */
#pragma once

#include "vm/inspect/sources.h"
#include "vm/inspect/typed.h"
#include "vm/search/debugging/errand.h"
#include "vm/search/run.h"
#include "vm/search/strategies/strategies.h"

typedef struct Scope {
    Vm *vm;
    const Sources *sources;
    Site site;         /* its method is NULL before the program has begun */
    const Slot *slots; /* of a frozen frame; NULL if there is no frame, and only the class counts */
    Search *search;    /* the innermost one, or NULL */
    Node *node;
    bool is_at_end; /* of the node: its choice, return, throw or failure */
    Object *thrown; /* what is about to unwind the stack */
} Scope;

/* A value that a user can ask for by name. */
typedef struct Named {
    const char *name;
    Typed typed;
} Named;

typedef VECTOR(Named) Names;
typedef VECTOR(Class *) ClassList;

/* `this` first, then by declaration. */
Names scope_locals(const Scope *scope);

/* The frame's `this`, and then the objects of the enclosing classes; NULL after the last. */
Object *scope_this(const Scope *scope);
Object *enclosing_object(Vm *vm, const Object *object);

/* The frame's class and those around it, from the inside out. */
ClassList scope_classes(const Scope *scope);

/* The names that begin with a dollar sign, ending with NULL; and their values. */
extern const char *const search_variable_names[];
Typed scope_search_variable(const Scope *scope, const char *name);

/* What the node on show returned or threw; no value if it did neither. */
Typed scope_result(const Scope *scope);

/* By a simple or a qualified name, with dots. NULL if there is none. */
Class *scope_class(const Scope *scope, const char *name);

/* A class declared in this one or inherited by it. */
Class *member_class(Vm *vm, const Class *class, const char *name);

/* Whether the solver finds that a child's constraint cannot hold, or has found so already. */
bool node_is_impossible(const Vm *vm, const Node *node);
