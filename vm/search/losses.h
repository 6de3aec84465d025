/* The ways in which a search loses paths, and the warnings that say so. */
#pragma once

#include "vm/search/search.h"

typedef struct Warning {
    const Class *class;
    uint32_t line;
    const char *message;
} Warning;

typedef struct Losses {
    bool had_undecided, has_advised;
    VECTOR(Warning) warnings; /* those that are given once for each line */
} Losses;

void search_warn(const Search *search, Site site, const char *message);

/* Marks the search and those around it as incomplete. */
void search_lose_paths(Search *search, Site site, const char *message, bool warns);

/* The same, with one warning for each line. */
void search_lose_paths_at(Search *search, Site site, const char *message);

/* For a node that the solver could not decide, which began or stopped in these frames. */
void losses_note_undecided(Search *search, const Frozen *frames);

/* For Vm.loose_pins. Those of Muli.label() lose nothing where the node is a solution. */
void losses_note_pins(Search *search, bool is_solution);

/* For OUTCOME_UNSUPPORTED. */
void losses_note_unsupported(Search *search);
