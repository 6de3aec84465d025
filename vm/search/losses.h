/* The ways in which a search loses paths, and the warnings that say so. */
#pragma once

#include "vm/search/search.h"

typedef struct Losses {
    bool had_undecided;
    VECTOR(Site) warned_pins; /* with a line in place of the pc */
} Losses;

/* Marks the search and those around it as incomplete. */
void search_lose_paths(Search *search, Site site, const char *message, bool warns);

/* For a node that the solver could not decide, which began or stopped in these frames. */
void losses_note_undecided(Search *search, const Frozen *frames);

/* For Vm.loose_pins. */
void losses_note_pins(Search *search);
