/* Which classes come from which source file, and the places in their code where execution can stop.
 * The class files are read apart from the VM, so that setting a breakpoint loads no class. */
#pragma once

#include <muli/inspect.h>

#include "vm/runtime/vm.h"

typedef VECTOR(const ClassFile *) ClassFiles;

typedef struct Source {
    const char *name; /* "archive/Older.muli" */
    ClassFiles files;
    bool is_complete; /* its classes were named, so no others will turn up */
} Source;

typedef struct Sources {
    Vm *vm;
    Map by_name; /* of Source, which `all` keeps alive */
    Map read;    /* every class name that was tried, to its ClassFile or to the map itself */
    VECTOR(Source *) all;
    ClassFiles files; /* of all sources */
} Sources;

/* sources.c */
Source *sources_add(Sources *sources, const MuliSource *source);

/* Files a class under its source, with the classes of its package that it uses. True if it was new. */
bool sources_add_class(Sources *sources, const char *name);
void sources_free(Sources *sources);
bool source_has_class(const Source *source, const Class *class);

/* Up to and including the last slash. */
int package_length(const char *class_name);

/* Whether "a/Outer$Inner" ends with the whole words "Inner", "Outer.Inner" and so on. */
bool class_name_ends_with(const char *class_name, const char *ending);

typedef enum PlaceKind {
    PLACE_STATEMENT, /* a hook stands before the instruction */
    PLACE_CHOICE,    /* the instruction may make a choice, or call library code that does */
    PLACE_ENTRY,     /* the method is entered */
} PlaceKind;

typedef struct Place {
    const ClassFile *file;
    const MethodInfo *method;
    uint32_t pc;
    PlaceKind kind;
    bool begins_line; /* of a statement: where a breakpoint on the whole line stands */
    bool is_indirect; /* of a choice: a call, or the use of a reference that may be free */
    SourceRange range;
} Place;

typedef VECTOR(Place) Places;

/* places.c. Statements and choices that begin on these lines, both included, in the order of the text. */
Places places_on(const Source *source, uint32_t line, uint32_t end_line);
MuliLocation range_location(const ClassFile *file, SourceRange range);
bool place_is_at(const Place *place, const Method *method, uint32_t pc);

/* The text to show for a frame that is about to run the instruction at `pc`, or waits in it. */
SourceRange statement_range(const Code *code, uint32_t pc);

/* The lines from the opening brace of a method to the closing one. */
SourceRange method_extent(const Code *code);

/* Whether javac made the method up, so that it has no text of its own. */
bool method_is_generated(const MethodInfo *method);
