#include "vm/merge/guard.h"

#include "vm/runtime/heap.h"

Guard *guard_root(Condition *condition) {
    Guard *root = gc_allocate(sizeof *root);
    *root = (Guard){.test = term_boolean(true), .whole = term_boolean(true), .condition = condition, .holders = 1};
    return root;
}

Guard *guard_new(Guard *parent, Term *test, uint64_t serial) {
    Guard *guard = gc_allocate(sizeof *guard);
    *guard = (Guard){.parent = parent,
                     .test = test,
                     .whole = term_and(parent->whole, test),
                     .condition = condition_require(parent->condition, test, NULL),
                     .serial = serial,
                     .fixed = parent->fixed,
                     .holders = 1};
    parent->holders++;
    return guard;
}

void guard_release(Guard *guard) {
    while (guard && --guard->holders == 0) guard = guard->parent;
}

void guard_leave(Guard *guard, const Guard *fork) {
    for (Guard *above = guard; above != fork; above = above->parent) above->has_leaked = true;
    guard_release(guard);
}

Guard *guard_shortened(Guard *guard) {
    while (guard->parent && !guard->known && guard->parent->holders == 1 && !guard->parent->has_leaked)
        guard = guard->parent;
    return guard;
}
