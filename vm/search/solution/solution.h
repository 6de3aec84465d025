/* A solution: the labelled copy of what a path returned or threw, with its text and its bindings. */
#pragma once

#include "vm/search/search.h"
#include "vm/search/solution/label.h"

struct MuliSolution {
    Search *search;
    Node *node;
    uint64_t index;
    Labelled labelled;
    char letter; /* how the value's descriptor begins */
    bool has_cost;
    int64_t cost;
    Condition *condition;
    Term *variables;
    const char *text;
    struct Inputs *inputs;
};

/* False if solutions are only counted. */
static inline bool solution_is_wanted(const Search *search) {
    return search->is_watched || search->objective || search->request.keeps_solutions ||
           search->engine->options.listener.solution;
}

/* The heap must be in the solution's state. NULL, and the reason in `*verdict`, if labelling fails. */
MuliSolution *solution_new(Search *search, Node *node, Value value, bool is_thrown, Verdict *verdict);

/* Counts a solution, and tells the listener unless it is NULL. False, and neither, if it was found out of turn and
 * a better one has been reported since. */
bool solution_report(Search *search, MuliSolution *solution);

/* What a callback asks for cannot be asked again later, so a pause must not cut it short. Returns the state before. */
bool solution_hold_interrupts(const MuliSolution *solution, bool hold);

/* The text of the solution's value or of one of its bindings, which is on the collected heap or constant. */
const char *solution_text_of(const MuliSolution *solution, Value value, char letter);
