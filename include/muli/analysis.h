/* Finds, without running anything, which values of a program may be symbolic and where a search may branch.
 *
 * It follows values across methods, lambdas, fields, arrays and the JDK's collections, and errs towards "may".
 * It needs no VM and no garbage collector, so any thread may use it. Names of classes have slashes ("a/B$C"). */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A class that has been parsed and checked. It never changes, so keep it for as long as its bytes stay the same. */
typedef struct MuliAnalysisClass MuliAnalysisClass;

/* Copies what it needs. `source` is any text by which the caller knows the class's source file, such as its path.
 * For a damaged class returns NULL and a message in `*error`, for free(). */
MuliAnalysisClass *muli_analysis_class_new(const void *bytes, size_t length, const char *source, char **error);
void muli_analysis_class_free(MuliAnalysisClass *parsed);

/* Counts from 1 in UTF-16 units, with the end exclusive. A column of 0 means that only the line is known. */
typedef struct MuliAnalysisRange {
    uint32_t line, column, end_line, end_column;
} MuliAnalysisRange;

/* The free variables that a value may depend on: sorted, each name once, and never empty. */
typedef struct MuliDependence {
    const char *const *names;
    size_t count;
    bool is_partial; /* there may be more than these */
} MuliDependence;

typedef struct MuliMethodName {
    const char *class_name, *name, *descriptor;
} MuliMethodName;

typedef enum MuliChoiceKind {
    MULI_CHOICE_IF,
    MULI_CHOICE_COMPARE, /* of two longs */
    MULI_CHOICE_SWITCH,
    MULI_CHOICE_DIVISOR,
    MULI_CHOICE_INDEX,
    MULI_CHOICE_ARRAY_SIZE,
    MULI_CHOICE_ENUMERATE,
    MULI_CHOICE_LIBRARY, /* somewhere inside the library code that this call runs */
    MULI_CHOICE_MERGE,   /* whether what it merges throws */
    MULI_CHOICE_COST,    /* for a better value, once the region returns */
    MULI_CHOICE_CLASS,   /* of a free object, or which constant a free enum is */
} MuliChoiceKind;

/* "if", "compare", "switch", "divisor", "index", "arraySize", "enumerate", "library", "merge", "cost" or "class". */
const char *muli_choice_kind_name(MuliChoiceKind kind);

/* Its range is the location that a search gives to the choices made there. */
typedef struct MuliChoicePoint {
    MuliAnalysisRange range;
    MuliChoiceKind kind;
    uint32_t alternatives; /* 0 where only a run can tell */
    MuliDependence variables;
    bool is_outside_search; /* a main method can reach it with no search running, and then it throws */
} MuliChoicePoint;

/* A local variable, a parameter or a field that may be symbolic, or may hold what is. */
typedef struct MuliSymbol {
    const char *name, *class_name;
    const char *method_name;        /* NULL for a field; a lambda has its own ("lambda$main$0") and its own captures */
    uint32_t first_line, last_line; /* of the code in a local's scope, which begins with its first assignment */
    bool is_free;                   /* declared with `free`, or made by Muli.between */
    bool is_holder;                 /* an array or a collection: not itself symbolic, but its elements may be */
    MuliDependence variables;
} MuliSymbol;

/* A call that starts a search. */
typedef struct MuliRegion {
    MuliAnalysisRange range; /* of the call */
    uint32_t line;           /* that the line table gives to the call */
    MuliMethodName caller;
    MuliMethodName target; /* what is searched; all NULL unless that is one known method or lambda of the program */
    bool is_target_launchable;
} MuliRegion;

/* A method that can be launched alone: a main method, or one that uses free variables. */
typedef struct MuliEntry {
    MuliMethodName method;
    uint32_t line; /* of its first instruction */
    bool is_main;
} MuliEntry;

/* What was found in the classes of one source. Choice points, regions and entries come in the order of the text. */
typedef struct MuliFindings {
    const MuliChoicePoint *choice_points;
    const MuliSymbol *symbols;
    const MuliRegion *regions;
    const MuliEntry *entries;
    size_t choice_point_count, symbol_count, region_count, entry_count;
    const MuliEntry *explorables; /* the methods that are no entries, but can be searched alone too */
    size_t explorable_count;
} MuliFindings;

typedef struct MuliAnalysisInput {
    const MuliAnalysisClass *const
        *classes; /* all other classes count as library; of two with one name, the first wins */
    size_t class_count;
    const MuliMethodName *launched; /* methods whose primitive parameters are free; a NULL descriptor matches any */
    size_t launched_count;
} MuliAnalysisInput;

typedef struct MuliAnalysis MuliAnalysis;

/* The result does not point into the input. */
MuliAnalysis *muli_analyse(const MuliAnalysisInput *input);
void muli_analysis_free(MuliAnalysis *analysis);

/* Valid as long as the analysis, and empty for a source that it has not seen. */
MuliFindings muli_analysis_findings(const MuliAnalysis *analysis, const char *source);

/* False if the program passed the limit on the analysis's work, so that findings are missing. */
bool muli_analysis_is_complete(const MuliAnalysis *analysis);
