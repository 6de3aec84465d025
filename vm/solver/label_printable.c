/* The characters of a free string are labelled so that a reader can type them. */
#include "vm/solver/oracle.h"

Verdict label_printable(Solver *solver, Condition *pinned, Term *variable, Bits *value) {
    static const char PREFERRED[][2] = {{'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {'!', '~'}, {' ', ' '}};
    for (size_t i = 0;; i++) {
        Condition *within = pinned;
        if (i < COUNT_OF(PREFERRED)) {
            within = condition_bound(within, variable, RELATION_GREATER_EQUAL, PREFERRED[i][0]);
            within = condition_bound(within, variable, RELATION_LESS_EQUAL, PREFERRED[i][1]);
        }
        Verdict verdict = oracle_satisfy(solver, within);
        if (verdict == VERDICT_CONSISTENT) return oracle_optimise(solver, within, variable, GOAL_NEAREST_ZERO, value);
        if (verdict != VERDICT_INCONSISTENT || within == pinned) return verdict;
    }
}
