/* The work on one method. Its search takes new objects as inputs. Where that leaves something to be desired, a wide
 * search and breeding share its time. Once all of them have finished, what they have found does not depend on how they
 * took turns. It lives on the collected heap. */
#pragma once

#include "vm/cases/exploration.h"
#include "vm/cases/variation/breeding.h"

typedef struct Target {
    Method *method; /* the bench's */
    Exploration plain, wide;
    Breeding *breeding;                 /* or NULL */
    size_t plain_parents, wide_parents; /* how many of their trials it has been given */
    bool is_bred_anew;                  /* from the finished searches */
    Trials bred_before;                 /* they count until that has finished */
    double seconds, breeding_seconds;
    bool is_finished;
} Target;

typedef VECTOR(Target *) Targets;

Target *target_new(Method *method);

/* Works for a moment. */
void target_go_on(Target *target, const CasesPlan *plan, double most_seconds);

/* Whether it has no test yet of a call that returns and, if that is all there is to see, changes something. */
bool target_lacks_plain_test(const Target *target);

Trials target_trials(const Target *target);

/* Frees what it holds outside the collected heap. */
void target_finish(Target *target);
