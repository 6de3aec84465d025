#include "vm/merge/join.h"

#include "vm/merge/known.h"
#include "vm/merge/pair.h"
#include "vm/merge/plan.h"
#include "vm/merge/reach.h"

enum {
    MOST_WITHOUT_SHAPES = 8, /* more ways than this are sorted by shape, so that few pairs are tried in vain */
    LEAST_IN_TABLE = 3,
    MOST_GAPS_PER_KEY = 4,
};

/* A way on its climb from its own guard to those that it shares with others. */
typedef struct Climber {
    Way *way;
    Guard *via;       /* the child of the present guard that it came through; NULL if that guard is its own */
    Term *rest;       /* the tests below `via` */
    uint64_t arrival; /* its place among the ways */
    uint64_t shape;
} Climber;

typedef VECTOR(Climber *) Climbers;

static Term *tests_of(const Climber *climber) {
    return term_and(climber->via->test, climber->rest);
}

/* A test that is true on the one way and false on the other, which may have taken in a part of `via`. */
static Term *mark_of(const Climber *climber, const Climber *other) {
    return other->via->is_union && climber->via->has_leaked ? tests_of(climber) : climber->via->test;
}

static Term *either(const Guard *fork, const Climber *one, const Climber *other) {
    bool are_opposite = fork->alternatives == 2 && !one->via->is_union && !other->via->is_union;
    if (are_opposite && one->rest == term_boolean(true)) return term_or(one->via->test, other->rest);
    if (are_opposite && other->rest == term_boolean(true)) return term_or(other->via->test, one->rest);
    return term_or(tests_of(one), tests_of(other));
}

static uint32_t larger(uint32_t one, uint32_t other) {
    return one > other ? one : other;
}

static void absorb(const Guard *fork, Way *way, const Way *other) {
    way->progress = (Progress){larger(way->progress.rounds, other->progress.rounds),
                               larger(way->progress.tests, other->progress.tests),
                               larger(way->progress.height, other->progress.height), way->progress.limit};
    way->ticks = larger(way->ticks, other->ticks);
    way->is_for_show &= other->is_for_show;
    guard_leave(other->guard, fork);
}

/* Gives a way that has absorbed others its guard. */
static void unite(Merge *merge, Guard *fork, Climber *climber, Term *test) {
    Way *way = climber->way;
    fork->holders++;
    guard_leave(way->guard, fork);
    climber->rest = term_boolean(true);
    if (fork->holders == 1 && !fork->has_leaked) {
        climber->via = NULL;
        way->guard = fork;
        way->progress = fork->progress;
        return;
    }
    climber->via = way->guard = guard_new(fork, test, ++merge->guards);
    way->guard->is_union = true;
    fork->holders--;
}

static bool join_two(Vm *vm, Guard *fork, Climber *one, const Climber *other) {
    if (one->via == other->via ||
        !pair_join(vm, one->way, other->way, (Selector){mark_of(one, other), mark_of(other, one)}))
        return false;
    absorb(fork, one->way, other->way);
    unite(merge_of(vm), fork, one, either(fork, one, other));
    return true;
}

static const Kind *live_slots(const Way *way) {
    return ((const Junction *)way->frames->ip->data)->live;
}

static bool differs_only_in_primitives(const Merge *merge, const Way *one, const Way *other) {
    const Kind *live = live_slots(one);
    if (!ways_are_aligned(one, other) || (one->writes != other->writes && !way_has_returned(merge, one))) return false;
    for (uint32_t slot = 0; slot < one->frames->slot_count; slot++) {
        if (live[slot] == 'A' && one->frames->slots[slot].object != other->frames->slots[slot].object) return false;
    }
    return true;
}

static bool are_same_in(Climber *const *by_key, size_t count, uint32_t slot, PrimitiveType type) {
    const Slot *first = by_key[0]->way->frames->slots + slot;
    size_t size = (type_is_wide(type) && !is_symbolic(*first) ? 2 : 1) * sizeof(Slot);
    for (size_t i = 1; i < count; i++) {
        if (by_key[i] && memcmp(first, by_key[i]->way->frames->slots + slot, size) != 0) return false;
    }
    return true;
}

/* A key without a way gets the value of the one before it. */
static void fill_slots(Way *way, Term *index, Climber *const *by_key, size_t count) {
    const Kind *live = live_slots(way);
    Term **items = gc_allocate(count * sizeof(Term *));
    for (uint32_t slot = 0; slot < way->frames->slot_count; slot++) {
        if (!live[slot] || live[slot] == 'A') continue;
        PrimitiveType type = letter_type(live[slot]);
        if (are_same_in(by_key, count, slot, type)) continue;
        for (size_t i = 0; i < count; i++) {
            const Way *row = by_key[i] ? by_key[i]->way : NULL;
            items[i] = row ? known_term(row->guard, value_term(value_at(row->frames->slots + slot, live[slot]), type))
                           : items[i - 1];
        }
        slots_store(way->frames->slots + slot, choose_item(type, index, items, count), type_is_wide(type) ? 2 : 1);
    }
}

/* Joins the ways of an index or a switch all at once, with a look-up for each value that differs. */
static void join_table(Merge *merge, Guard *fork, Climbers *climbers) {
    Climbers rows = {0};
    int64_t low = INT32_MAX, high = INT32_MIN;
    VECTOR_EACH (each, climbers) {
        const Guard *via = (*each)->via;
        if (!via->has_key || (rows.count && !differs_only_in_primitives(merge, rows.items[0]->way, (*each)->way)))
            continue;
        GC_PUSH(&rows, *each);
        low = via->key < low ? via->key : low;
        high = via->key > high ? via->key : high;
    }
    if (rows.count < LEAST_IN_TABLE || (uint64_t)(high - low) > MOST_GAPS_PER_KEY * rows.count) return;
    Climber **by_key = gc_allocate((size_t)(high - low + 1) * sizeof(Climber *)), *first = rows.items[0];
    VECTOR_EACH (row, &rows) {
        if (by_key[(*row)->via->key - low]) return;
        by_key[(*row)->via->key - low] = *row;
    }
    Term *index = low ? term_binary(TERM_SUBTRACT, TYPE_INT, fork->index, term_constant(TYPE_INT, low)) : fork->index;
    fill_slots(first->way, index, by_key, (size_t)(high - low + 1));
    Term *test = tests_of(first);
    for (size_t i = 1; i < rows.count; i++) {
        test = term_or(test, tests_of(rows.items[i]));
        absorb(fork, first->way, rows.items[i]->way);
        rows.items[i]->way = NULL;
    }
    unite(merge, fork, first, test);
}

/* Leaves those that are not absorbed. */
static void join_below(Vm *vm, Guard *fork, Climbers *climbers) {
    if (fork->index && climbers->count >= LEAST_IN_TABLE) join_table(merge_of(vm), fork, climbers);
    size_t kept = 0;
    VECTOR_EACH (each, climbers) {
        size_t partner = 0;
        if (!(*each)->way) continue;
        while (partner < kept && !join_two(vm, fork, climbers->items[partner], *each)) partner++;
        if (partner == kept) climbers->items[kept++] = *each;
    }
    climbers->count = kept;
}

static void climb(Queue *queue, Guard *from, Climber *climber) {
    climber->rest = climber->via ? tests_of(climber) : term_boolean(true);
    climber->via = from;
    queue_add(queue, (Rank){~from->parent->serial, climber->arrival}, climber);
}

/* The two sides of an `if`, which is what most joins are. */
static bool join_siblings(Vm *vm, Ways *ways) {
    Way *first = ways->items[0], *second = ways->items[1];
    if (ways->count != 2 || first->guard->parent != second->guard->parent || first->guard->known) return false;
    Climber one = {first, first->guard, term_boolean(true)}, other = {second, second->guard, term_boolean(true)};
    if (join_two(vm, first->guard->parent, &one, &other)) ways->count = 1;
    return true;
}

/* Since there are several, none has the root as its own guard. */
static void join_alike(Vm *vm, Climber *all, size_t count) {
    Queue *queue = &merge_of(vm)->climbing;
    Climbers here = {0};
    for (size_t i = 0; i < count; i++) climb(queue, all[i].way->guard, &all[i]);
    Way **ways = gc_allocate(count * sizeof(Way *));
    for (Guard *fork = NULL; queue->heap.count; vm->fuel--) {
        VECTOR_EACH (each, &here) climb(queue, fork, *each);
        here.count = 0;
        Rank last = {queue_first_rank(queue).major, UINT64_MAX};
        do {
            GC_PUSH(&here, queue_take(queue));
        } while (queue_reaches(queue, last));
        fork = here.items[0]->via->parent;
        if (here.count > 1) join_below(vm, fork, &here);
    }
    VECTOR_EACH (each, &here) ways[*each - all] = (*each)->way;
    for (size_t i = 0; i < count; i++) all[i].way = ways[i];
}

static int by_shape(const void *left, const void *right) {
    const Climber *one = left, *other = right;
    if (one->shape != other->shape) return one->shape < other->shape ? -1 : 1;
    return one->arrival < other->arrival ? -1 : 1;
}

/* A way keeps what it knows of a key until the method that forked over it returns. */
static const Guard *key_in_use(const Way *way) {
    const Guard *fixed = way->guard->fixed;
    return fixed && fixed->known_height <= way->frames->height ? fixed : NULL;
}

static uint64_t shape_of(Vm *vm, const Way *way, size_t count) {
    if (key_in_use(way)) return (uintptr_t)key_in_use(way);
    if (count <= MOST_WITHOUT_SHAPES || way_has_returned(merge_of(vm), way)) return 0;
    way_visit(vm, way);
    return reach_of(vm, way, &(Overlay){0}).shape;
}

/* Shapes depend on addresses, so each is replaced by the arrival of the first way that has it. */
static void sort_by_shape(Vm *vm, Climber *all, size_t count) {
    PointerMap first_with = {0};
    for (size_t i = 0; i < count; i++) {
        uint64_t shape = shape_of(vm, all[i].way, count);
        if (!shape) continue;
        PointerEntry *entry =
            pointer_map_entry(&first_with, (const void *)shape); /* NOLINT(performance-no-int-to-ptr) */
        if (!entry->number) entry->number = i + 1;
        all[i].shape = entry->number;
    }
    if (first_with.count) qsort(all, count, sizeof *all, by_shape);
}

void join_ways(Vm *vm, Ways *ways) {
    size_t count = ways->count;
    if (count < 2 || !live_slots(ways->items[0]) || join_siblings(vm, ways)) return;
    Climber *all = gc_allocate(count * sizeof *all);
    for (size_t i = 0; i < count; i++) all[i] = (Climber){.way = ways->items[i], .arrival = i};
    sort_by_shape(vm, all, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && all[end].shape == all[first].shape) end++;
        if (end - first > 1) join_alike(vm, all + first, end - first);
    }
    ways->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (all[i].way) ways->items[ways->count++] = all[i].way;
    }
}
