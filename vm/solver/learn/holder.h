/* Keeps an engine in step with the conditions that are asked about. The constraints of the base hold at its root. Those
 * beyond are assumptions, so that what is learnt on one branch of a choice still serves the other.
 * A holder must lie in memory that the collector scans. */
#pragma once

#include "vm/solver/learn/assignment.h"
#include "vm/solver/learn/encode/encoding.h"

typedef struct Holder {
    Encoding encoding;
    bool is_built, is_strengthened, is_relaxed;
    bool is_piecemeal; /* some variables were used before all their bounds were known */
    Condition *base, *tip;
    Condition *kept; /* keeps the encoding's terms alive */
    const Term *relaxed_cost;
    size_t base_size;
} Holder;

static inline Engine *holder_engine(Holder *holder) {
    return encoding_engine(&holder->encoding);
}

/* Whether it can move to a condition and keep its engine. */
bool holder_can_reach(const Holder *holder, Condition *condition);

/* These make the condition the tip, and leave the engine at its root. A new engine takes its phases from `hint`. */
void holder_move(Holder *holder, Condition *condition, const Assignment *hint);
void holder_settle(Holder *holder, Condition *condition, const Assignment *hint); /* and the base */
void holder_rebuild(Holder *holder, Condition *condition, const Assignment *hint);

/* These add the propagators that count, and then the linear relaxation. Both take time, so they wait until a search
 * has proved hard. `cost` may be NULL. */
void holder_strengthen(Holder *holder, const Assignment *hint);
void holder_relax(Holder *holder, Term *cost, bool is_maximum);

Affine holder_affine(Holder *holder, Term *term);

/* Whether values can wrap around, or a variable has so many that a search over bounds is unlikely to do well. */
bool holder_is_wide(Holder *holder);
void holder_free(Holder *holder);
