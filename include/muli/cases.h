/* JUnit tests from searches.
 *
 * Each method of a class is searched with free parameters, in a VM of its own. The inputs of a solution are then built
 * as a caller would build them, and the method is run on them again with nothing symbolic; what that run shows becomes
 * the test. Call everything on the main thread. A function that fails sets `*error`, for free(). */
#pragma once

#include <muli/vm.h>

typedef struct MuliCases MuliCases;

typedef struct MuliCasesRequest {
    const char *class_name;       /* with dots */
    const char *region;           /* as for muli_start_search(); NULL for all that a test in the package can call */
    const char *const *arguments; /* likewise, with a region */
    bool wants_every_path;        /* otherwise a small set that covers every branch reached */
} MuliCasesRequest;

/* Of the options, the listener and what concerns trees do not count, and the time limit only says how long the caller
 * means to explore. Assertions are on unless `from` is set, the strategy is "coverage" unless they name one, and the
 * solver has at most a second for a question unless they say otherwise. */
MULI_API MuliCases *muli_cases_new(const MuliOptions *options, const MuliCasesRequest *request, char **error);
MULI_API void muli_cases_free(MuliCases *cases);

/* The region's method, as "toInt(String, int)". NULL without a region. */
MULI_API const char *muli_cases_method(const MuliCases *cases);

/* Searches for a moment, and at most about that long, in the method that has had least time. False if none is left. */
MULI_API bool muli_cases_explore(MuliCases *cases, double seconds);

typedef struct MuliCasesProgress {
    size_t methods, finished_methods, branches, covered_branches;
} MuliCasesProgress;

MULI_API MuliCasesProgress muli_cases_progress(const MuliCases *cases);

/* For several processes. Make a board of that size, zeroed, in memory that they will share. Fork before exploring, and
 * let each take a part, counted from 0. Then add the findings of the others, which are for free(), to one of them. That
 * gives false if they are cut short. */
MULI_API size_t muli_cases_board_size(const MuliCases *cases);
MULI_API void muli_cases_take_part(MuliCases *cases, size_t part, size_t parts, void *board);
MULI_API char *muli_cases_findings(const MuliCases *cases, size_t *size);
MULI_API bool muli_cases_add_findings(MuliCases *cases, const char *bytes, size_t size);

/* A conditional jump or a switch. */
typedef struct MuliBranching {
    MuliLocation location;
    uint32_t branches, covered;
} MuliBranching;

typedef struct MuliMethodReport {
    const char *name; /* "toInt(String, int)", with its class in front if that is a nested one */
    size_t branches, covered, tests;
    const char *reason; /* why branches are missed or there is no test, such as "budget"; else NULL */
    const char *detail; /* what a search said about that, or NULL */
} MuliMethodReport;

/* A failed assertion, or an exception that the method does not throw on purpose. */
typedef struct MuliSuspect {
    const char *exception; /* "java.lang.ArithmeticException: / by zero" */
    MuliLocation location; /* its line is 0 if unknown */
    const char *call;      /* Java statements that give it, on one line */
} MuliSuspect;

/* It lives as long as its MuliCases. */
typedef struct MuliCasesReport {
    const char *source; /* of the test class, in ASCII; NULL if there is no test */
    size_t test_count;
    const MuliMethodReport *methods;
    const MuliSuspect *suspects;
    const MuliBranching *branchings;
    size_t method_count, suspect_count, branching_count;
} MuliCasesReport;

/* Chooses the tests from what has been found, and writes them as a class of that simple name in the same package. */
MULI_API const MuliCasesReport *muli_cases_conclude(MuliCases *cases, const char *test_class);

/* Tells that javac has an error on that line of the last source, counted from 1, as it can have with generic methods.
 * The next conclusion writes that test with raw types, and after a second refusal leaves it out. */
MULI_API void muli_cases_refuse(MuliCases *cases, size_t line);
