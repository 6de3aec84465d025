/* Turns a conflict into a clause: it resolves back to the first unique implication point, and drops the literals that
 * the others imply. Of each bound it keeps only as much as the conflict needs. */
#pragma once

#include "vm/solver/learn/core/order.h"

typedef enum Redundancy { REDUNDANCY_UNKNOWN, REDUNDANCY_IMPLIED, REDUNDANCY_NEEDED } Redundancy;

/* What is known about the event at the same position of the trail. */
typedef struct Mark {
    Literal needed; /* how much of it the conflict rests on, or 0 */
    Redundancy redundancy;
} Mark;

typedef struct Analysis {
    Literals clause; /* the result: its first literal is to be set, and its second is of the level to go back to */
    uint32_t level, glue;

    VECTOR(Mark) marks;
    VECTOR(uint32_t) marked, earlier; /* events; `earlier` are those below the conflict's level */
    VECTOR(uint32_t) level_stamps;
    Literals causes;
    uint32_t open, stamp;
} Analysis;

/* The highest level among the literals of Engine.conflict. */
uint32_t analysis_conflict_level(const Engine *engine);

/* The engine is at that level, which is not the root. `now` is the number of the conflict. */
void analysis_run(Analysis *analysis, Engine *engine, Order *order, uint32_t now);

/* Appends the levels whose decisions imply a true literal. */
void analysis_trace(Analysis *analysis, Engine *engine, Literal literal, Views *levels);
void analysis_free(Analysis *analysis);
