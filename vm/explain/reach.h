/* Finds the free variables that can be reached from some roots, each by its shortest way, and spells that way in Java.
 * It only reads: the JDK's lists and maps are known by their fields, so that no code has to run. */
#pragma once

#include "vm/runtime/vm.h"
#include "vm/solver/table.h"

typedef enum LinkKind {
    LINK_ROOT,  /* `name` */
    LINK_FIELD, /* .name */
    LINK_INDEX, /* [index] */
    LINK_ITEM,  /* .get(index) */
    LINK_KEY,   /* .get(key) */
} LinkKind;

/* The last step of a way. */
typedef struct Link {
    LinkKind kind;
    uint32_t parent; /* in Reach.links */
    union {
        const char *name;
        int32_t index;
        const Object *key;
    };
    const Object *object; /* where it leads, unless that is a variable */
} Link;

/* The collector does not see it: the roots keep all that it meets alive. */
typedef struct Reach {
    Vm *vm;
    int64_t steps; /* that are left */
    void (*found)(void *context, Term *variable, const Link *link);
    void *context;
    VECTOR(Link) links;
    size_t followed;
    Table seen;
} Reach;

/* An empty name is `this`, whose fields need no prefix. */
void reach_add_root(Reach *reach, const char *name, Slot slot, char letter);

/* Follows the roots that were added, until nothing new can be reached or only `reserve` steps are left. */
void reach_follow(Reach *reach, int64_t reserve);

/* False if the way is too long to be a name. */
bool reach_spell(const Reach *reach, const Link *link, Buffer *out);
void reach_free(Reach *reach);
