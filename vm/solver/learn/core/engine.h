/* The state of a search that learns from conflicts: the bounds of integer variables, and a trail that says when and
 * why each one moved. It knows nothing of terms. Variables and constraints are added only at the root, level 0. */
#pragma once

#include "base/vector.h"
#include "vm/solver/learn/core/literal.h"

/* A vector of half the size. The engine has several for each view. */
#define SHORT_VECTOR(Type)                                                                                             \
    struct {                                                                                                           \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                                          \
        uint32_t count, capacity;                                                                                      \
    }

typedef struct Engine Engine;
typedef struct Propagator Propagator;
typedef VECTOR(Literal) Literals;

/* Why a literal holds: 0 for a decision, another literal that implies it, or one of these kinds with two numbers. */
typedef uint64_t Reason;
typedef enum ReasonKind { REASON_LITERAL, REASON_CLAUSE, REASON_STORED, REASON_PROPAGATOR } ReasonKind;

typedef struct Event {
    Literal literal, previous; /* the view's new and old bound */
    Reason reason;
    uint32_t previous_event; /* the one that set `previous`, unless that holds at the root */
    uint32_t level;
} Event;

/* Cheap ones run first. From PRIORITY_OPTIONAL on they only strengthen others, so they may be skipped while they
 * achieve little. */
typedef enum Priority { PRIORITY_CHEAP, PRIORITY_DEAR, PRIORITY_OPTIONAL, PRIORITY_LAST, PRIORITY_COUNT } Priority;

typedef struct PropagatorKind {
    bool (*run)(Engine *engine, Propagator *propagator); /* false on a conflict */
    /* Only for those that give reason_of_propagator. Appends literals that held before the event at `position` and
     * imply `literal`, which may be weaker than the one that was set. */
    void (*explain)(Engine *engine, Propagator *propagator, uint32_t detail, Literal literal, uint32_t position,
                    Literals *out);
    void (*release)(Propagator *propagator); /* may be NULL */
    Priority priority;
} PropagatorKind;

/* The head of each propagator's own structure. */
struct Propagator {
    const PropagatorKind *kind;
    Propagator *next; /* in its queue */
    /* A rising bound takes its weight off the slack, and wakes the propagator if that is then below the threshold. */
    int64_t slack, threshold;
    uint32_t number;
    bool is_queued;
    /* An optional one rests until Engine.work has come this far, for longer the more often it has achieved nothing. */
    uint16_t misses;
    uint64_t rests_until;
};

typedef struct Subscription {
    Propagator *propagator;
    int64_t weight;
} Subscription;

/* A clause that needs a visit once its view reaches a bound. Clause 0 stands for one of two literals. */
typedef struct Watch {
    Literal blocker;
    uint64_t bound : BOUND_BITS, clause : 64 - BOUND_BITS;
} Watch;

/* While the condition holds, `target` is at least the edge's own view plus `offset`. */
typedef struct Edge {
    Literal condition;
    int64_t offset;
    View target;
    uint32_t sum; /* the number of the propagator that explains it, times two, plus the target's place in that */
} Edge;

/* Who wants to know when a view's bound rises. */
typedef struct Audience {
    SHORT_VECTOR(Watch) watches;
    SHORT_VECTOR(Edge) edges;
    SHORT_VECTOR(Subscription) subscriptions;
    uint32_t last_event;
    uint32_t owner; /* if the variable is the boolean for one value of another: that other */
    bool has_values;
} Audience;

/* A place in a group of affines that must all differ: values.c. */
typedef struct Membership {
    uint32_t first, count, own; /* in Engine.members */
} Membership;

typedef struct Member {
    Affine affine;
    int64_t origin;
    uint32_t first_value, value_count;
} Member;

typedef struct Variable {
    /* It may have a boolean for each value from `origin` on. These are consecutive variables. */
    int64_t origin;
    uint32_t first_value, value_count;
    uint32_t values_left;
    SHORT_VECTOR(Membership) groups;
    SHORT_VECTOR(Propagator *) listeners; /* woken when it loses a value */
} Variable;

typedef struct Level {
    uint32_t first_event, first_stored;
} Level;

typedef struct Queue {
    Propagator *first, *last;
} Queue;

struct Engine {
    /* For each view. */
    Literal *lows, *root_lows;
    Audience *audiences;
    /* For each variable. */
    Variable *variables;
    int64_t *phases; /* the value that it had last */
    uint32_t variable_count, variable_capacity;

    VECTOR(Event) trail;
    size_t head; /* the events before it have been propagated */
    VECTOR(Level) levels;
    Literals stored;   /* the literals of stored reasons */
    Literals conflict; /* after a failure: true literals that cannot all hold */

    VECTOR(Propagator *) propagators;
    Queue queues[PRIORITY_COUNT];
    VECTOR(Member) members;
    VECTOR(uint64_t) clauses; /* see Clause */
    uint32_t learnt_count, optional_count;

    /* A propagator that can suggest decisions. While `is_advised`, it never rests, and leaves one here, or 0. */
    Propagator *adviser;
    Literal advice;
    bool is_advised;

    uint64_t work;      /* a measure of time that is the same on every run */
    bool is_explaining; /* if not, conflicts are not analysed, and optional propagators never run */
    bool is_refuted;    /* at the root */
    bool is_exhausted;  /* it has grown too large, or bounds only creep; nothing that it says counts any more */
};

void engine_create(Engine *engine, bool is_explaining);
void engine_free(Engine *engine);

/* Returns the positive view of a new variable. */
View engine_variable(Engine *engine, int64_t low, int64_t high);

static inline Literal engine_boolean(Engine *engine) {
    return at_least(engine_variable(engine, 0, 1), 1);
}

/* Zeroed memory that begins with a Propagator, and that the engine frees. */
void *engine_propagator(Engine *engine, const PropagatorKind *kind, size_t size);
void engine_subscribe(Engine *engine, View view, Propagator *propagator, int64_t weight);
void engine_subscribe_bounds(Engine *engine, View view, Propagator *propagator);
void engine_wake(Engine *engine, Propagator *propagator);

static inline bool is_true(const Engine *engine, Literal literal) {
    return engine->lows[literal_view(literal)] >= literal;
}

static inline bool is_false(const Engine *engine, Literal literal) {
    return is_true(engine, negation(literal));
}

static inline bool is_true_at_root(const Engine *engine, Literal literal) {
    return engine->root_lows[literal_view(literal)] >= literal;
}

static inline int64_t view_low(const Engine *engine, View view) {
    return literal_bound(engine->lows[view]);
}

static inline int64_t view_high(const Engine *engine, View view) {
    return -view_low(engine, view ^ 1);
}

static inline bool view_is_fixed(const Engine *engine, View view) {
    return view_low(engine, view) == view_high(engine, view);
}

static inline int64_t affine_low(const Engine *engine, Affine affine) {
    return view_low(engine, affine.view) + affine.offset;
}

static inline int64_t affine_high(const Engine *engine, Affine affine) {
    return view_high(engine, affine.view) + affine.offset;
}

/* A view's bound as it was before the event at `position`. */
static inline Literal low_before(const Engine *engine, View view, uint32_t position) {
    Literal low = engine->lows[view], root = engine->root_lows[view];
    for (uint32_t at = engine->audiences[view].last_event; low > root && at >= position;) {
        low = engine->trail.items[at].previous;
        at = engine->trail.items[at].previous_event;
    }
    return low;
}

static inline bool was_true(const Engine *engine, Literal literal, uint32_t position) {
    return is_true(engine, literal) && low_before(engine, literal_view(literal), position) >= literal;
}

static inline uint32_t engine_level(const Engine *engine) {
    return (uint32_t)engine->levels.count;
}

static inline Reason reason_of(ReasonKind kind, uint32_t major, uint32_t minor) {
    return (Reason)kind << 62 | (Reason)major << 32 | minor;
}

static inline Reason reason_of_propagator(const Propagator *propagator, uint32_t detail) {
    return reason_of(REASON_PROPAGATOR, propagator->number, detail);
}

/* To give a reason at once, note Engine.stored's count, call `because` for each literal, and then reason_since. */
static inline void because(Engine *engine, Literal literal) {
    if (!is_true_at_root(engine, literal)) VECTOR_PUSH(&engine->stored, literal);
}

static inline Reason reason_since(const Engine *engine, size_t first) {
    return reason_of(REASON_STORED, (uint32_t)(engine->stored.count - first), (uint32_t)first);
}

Reason reason_of_two(Engine *engine, Literal one, Literal other);

/* Makes a literal true that is not yet. If it is false, fills Engine.conflict and returns false. */
bool engine_assign(Engine *engine, Literal literal, Reason reason);

static inline bool engine_set(Engine *engine, Literal literal, Reason reason) {
    return is_true(engine, literal) || engine_assign(engine, literal, reason);
}

/* States a fact at the root. */
void engine_assert(Engine *engine, Literal literal);

/* Opens a level, on which a literal that is not false becomes true. */
void engine_decide(Engine *engine, Literal literal);
void engine_backtrack(Engine *engine, uint32_t level);

/* Appends what implied a literal that was set for `reason` at `position` of the trail. */
void engine_explain(Engine *engine, Reason reason, Literal literal, uint32_t position, Literals *out);

/* A clause lies in Engine.clauses at a multiple of two words. It has at most one literal for each view. */
typedef struct Clause {
    uint32_t count, cursor; /* where the last search for a literal to watch ended */
    uint32_t glue;          /* how many levels it spanned when it was learnt; 0 if it was given */
    uint32_t last_use;      /* the number of a conflict */
    Literal literals[];
} Clause;

static inline Clause *clause_at(const Engine *engine, uint32_t place) {
    return (Clause *)(engine->clauses.items + 2 * (size_t)place);
}
