/* One search: its tree, its open nodes and what it has found. */
#pragma once

#include "vm/runtime/identity.h"
#include "vm/search/machine.h"
#include "vm/search/solution/counterparts.h"

/* What the reader has asked for, and has got so far. */
typedef struct Request {
    uint64_t most, count;
    bool keeps_solutions, with_exceptions, is_last;
    VECTOR(Object *) found; /* Solution objects */
    Delivery delivery;
} Request;

struct MuliSearch {
    MuliVm *engine;
    const MuliStrategy *strategy;
    void *frontier; /* the strategy's state */
    uint64_t open;  /* how many nodes it holds */
    Choice *top;    /* the stand-in above the root */
    Node *current;
    uint64_t next_id;
    uint64_t in_order_from; /* the nodes from this id on were made in the present strategy's order, and are all there */
    MuliTotals totals;
    VECTOR(Choice *) choices; /* of a kept tree, ascending by their children's ids */
    bool keeps_tree, is_watched;
    bool is_silent; /* started by a replay, so nobody hears of it */
    char result_letter;
    uint32_t id;
    const char *region;
    VECTOR(const char *) parameters; /* the free ones of a launched region */
    Site site;
    Search *parent;
    uint64_t parent_node;
    Ownership ownership;
    uint64_t left_at; /* an epoch just after its last one so far */
    Reader *reader;   /* the latest */
    Request request;
    uint64_t solution_count, limit;
    VECTOR(MuliSolution *) early; /* reported out of turn, and not yet taken by the reader */
    size_t early_taken;
    MuliEndReason end_reason;
    bool has_lost_paths;
    const char *message;
    uint32_t activations; /* by how many machines; the two sums below lack the time since it rose from zero */
    double seconds;
    int64_t solver_calls;
    struct Objective *objective; /* NULL until a path has a cost */
    struct Shedding *shedding;   /* belongs to debugging/shed.c */
    struct Bindings *bindings;   /* belongs to solution/bindings.c */
    void *data;
};

Search *search_new(MuliVm *engine, Reader *reader, const MuliStrategy *strategy, State root, char result_letter);
void search_announce(Search *search);
void search_end(Search *search, MuliEndReason reason, const char *message);

/* Between these two, time and calls to Z3 count as the search's. */
void search_activate(Search *search);
void search_deactivate(Search *search);

void search_tell_node(Search *search, Node *node);

/* Makes the unevaluated children of `node`, or the root if that is NULL. */
Choice *choice_new(Search *search, Node *node, uint32_t count);

/* The position in Search.choices of the last choice whose first child has at most that id. */
size_t search_choice_position(const Search *search, uint64_t id);

/* See muli_search_location(). */
Site search_site(const Search *search);

/* How the descriptor of the region's result begins: 'I', 'L', 'V'. */
char search_result_letter(const Search *search);

static inline void search_add_open(Search *search, Node *first, uint32_t count) {
    search->open += count;
    search->strategy->add(search->frontier, first, count);
}

/* For whoever has made or dropped nodes behind the strategy's back. */
static inline void search_note_disorder(Search *search) {
    search->in_order_from = search->next_id;
}
