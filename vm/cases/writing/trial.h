/* Running a call with nothing symbolic, which gives its test. All of it is on the collected heap. */
#pragma once

#include <muli/cases.h>

#include "vm/cases/sample.h"
#include "vm/cases/writing/script.h"
#include "vm/coverage/coverage.h"

/* Why a trial gives no test, from the least to the most telling. */
typedef enum Flaw { FLAW_NONE, FLAW_UNWRITABLE, FLAW_SILENT, FLAW_ASSERTION, FLAW_MACHINE, FLAW_ORDER, FLAW_MULI } Flaw;

enum { TRIAL_FUEL = 10000000 /* calls and loop rounds */ };

typedef VECTOR(Edge *) Edges;

typedef struct Trial {
    Method *method;
    const Call *call;
    Flaw flaw;
    const char *title; /* "ReturnsZero" */
    Lines statements;
    const char *checked; /* see Script */
    const char *outcome; /* the same for trials that end in the same way */
    bool has_thrown, has_changed;
    bool shows_no_change; /* its assertions only say that all is as it was */
    size_t size;          /* of its text */
    bool reads_locale;
    bool wants_raw_types; /* see Names */
    bool is_shortened;
    Edges edges;         /* of the call itself */
    Edges side_edges;    /* of making its inputs and of its assertions */
    MuliSuspect suspect; /* its exception is NULL if there is none */
} Trial;

/* Carries the call out in the present sandbox, and leaves what it has done. */
Trial *trial_run(Names *names, Method *method, const Call *call);

/* The same for its edges and how it ends alone, with little fuel. */
Trial *trial_glance(Names *names, Method *method, const Call *call);

bool edges_include(Edges edges, const Edge *edge);
bool trials_take_same_path(const Trial *one, const Trial *other);

bool trials_agree(const Trial *one, const Trial *other);
