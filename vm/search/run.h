/* What ends a call of muli_run(), or the program: the limits, a pause, and a debugger's stop. */
#pragma once

#include "vm/search/machine.h"

enum { FUEL_PER_TICK = 10000 };

typedef struct Run {
    _Atomic bool pause_requested;
    bool is_uninterruptible, is_observing;
    bool is_inquiring; /* see engine_inquire() */
    bool is_ticking;   /* inside the listener's `tick` */
    bool has_status;   /* muli_run() is to return `status` */
    MuliStatus status;
    bool is_over, has_announced_end;
    int exit_status;
    const char *exit_message;
    double next_tick, observing_until, next_weighing;
    size_t bytes_elsewhere; /* when Z3 was first used */
    bool solver_hoards;
    Object *last_thrown, *last_uncaught; /* of which the observer has heard */
} Run;

/* Makes muli_run() return, with that status unless a limit was reached. */
void run_stop_with(Run *run, MuliStatus status);

/* Refuels the interpreter, serves the listener, and looks at the limits. */
void engine_tick(MuliVm *engine);

/* The VM's Host.poll. */
bool engine_poll(void *context);

/* Tells the observer, if there is one. */
void engine_notify(MuliVm *engine, Event event);

/* For OUTCOME_THROWING. */
void engine_notify_throw(MuliVm *engine);

/* A sentence, with a space before it, on what to try if free inputs may be what keeps a search going; or nothing. */
const char *engine_advice(const MuliVm *engine);

void engine_end_program(MuliVm *engine, MuliEndReason reason, int status, const char *message);
void engine_refuse_memory(MuliVm *engine);
void engine_refuse_depth(MuliVm *engine);

/* Between a call that begins an inquiry and one that ends it, the solver and sandboxes call the listener's `tick` and
 * heed muli_pause(), as they do in a run. Returns whether a pause was asked for, and forgets that. */
bool engine_inquire(MuliVm *engine, bool begins);

/* Whether the program has ended, so that only errands can run. */
bool engine_is_over(const MuliVm *engine);
