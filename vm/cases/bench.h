/* The VM in which trials run. It tells those that would not pass everywhere, or in every order. */
#pragma once

#include "vm/cases/inputs/kinds.h"
#include "vm/cases/writing/trial.h"
#include "vm/search/machine.h"

typedef VECTOR(Trial *) Trials;

typedef struct Bench {
    MuliVm *engine;
    Vm *vm;
    Class *tested;
    Kinds *kinds;
    struct Start *starts; /* for each variation */
} Bench;

/* False with a message in `*error`, for free(). Free the engine either way. */
bool bench_open(Bench *bench, const MuliOptions *options, const char *class_name, char **error);

/* A trial on a fresh program, under other hash codes and defaults too. The edges of a sound one count as covered. */
Trial *bench_try(const Bench *bench, Method *method, const Call *call);

/* See trial_glance(). */
Trial *bench_glance(const Bench *bench, Method *method, const Call *call);

/* A trial once more, for its text with these names. */
Trial *bench_write(const Bench *bench, Names *names, const Trial *trial);

/* Runs them forwards and backwards on one program, as JUnit would. Those that then differ get FLAW_ORDER; false if any
 * did. */
bool bench_try_together(const Bench *bench, Trials trials);
