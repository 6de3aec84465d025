/* Estimates the sizes of a tree's subtrees from a small part of it.
 *
 * A probe walks down from the root, evaluates all children of each new choice, and goes on below one of them. A choice
 * that no probe has entered counts as the mean of its siblings that one has, as in Knuth's estimator. Probes go where
 * most is left, which finds the long thin side of an enumeration, and a small tree is counted exactly. The same tree
 * gets the same probes. */
#pragma once

#include <muli/search.h>

#include "base/arena.h"

typedef struct Subtree Subtree;
struct Subtree {
    MuliNode *top;
    Subtree *parent;
    Subtree *children; /* those that the search may enter */
    uint32_t child_count;
    bool is_entered; /* its children are evaluated */
    bool is_dead;    /* it is known to hold nothing but failures */
    double size;     /* in nodes */
    double left;     /* of that, what is only guessed */
};

typedef struct Survey {
    Subtree above_root;
    uint64_t effort;     /* in evaluated nodes, and walking that takes as long */
    uint64_t live_count; /* the most parts that what is known can be cut into */
    /* The rest is private. */
    Subtree *entering, *evaluating;
    uint32_t next_child, probe_length;
    uint64_t random, steps;
    Arena arena;
} Survey;

/* Makes the survey the strategy of a search that keeps its tree, in `search_started`. */
void survey_begin(Survey *survey, MuliSearch *search);

/* Once the search is paused or over: brings the sizes up to date, and returns the root. */
const Subtree *survey_end(Survey *survey);
