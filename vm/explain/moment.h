/* The state at a node, for code that runs in the listener's callbacks as well as between two runs. */
#pragma once

#include <muli/explain.h>

#include "vm/search/debugging/errand.h"
#include "vm/search/run.h"

/* Whether the caller is inside one of the VM's callbacks. */
bool engine_is_calling(const MuliVm *engine);

/* Whether the heap is as it was when the node ended. */
bool node_is_present(const Search *search, const Node *node);

/* The frames, constraints and variables at the node's choice, return, throw or failure. False if they are not known. */
bool node_state(const Search *search, const Node *node, State *state);

/* Makes the node present, unless the VM is running or has not kept its state. excursion_end() goes back. */
typedef struct Excursion {
    MuliVm *engine;
    Search *search; /* with `node`, what was being visited before; or NULL */
    Node *node;
    bool has_left;
} Excursion;

Excursion excursion_begin(MuliVm *engine);
bool excursion_visit(Excursion *excursion, Search *search, Node *node);
void excursion_end(const Excursion *excursion);

/* Whether the frame runs text that the user wrote. */
bool frame_is_written(const Method *method);

/* The top frame that runs the program's code, and the calls that led there. */
MuliLocation frames_location(const Frozen *frames);
MuliCallers frames_callers(Walk frames);

/* The frames at the call of the modelling method that imposed a constraint; NULL for any other constraint. */
const Frozen *constraint_frames(const Condition *constraint);
