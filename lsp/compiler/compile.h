/* From source files to classes, through the cache or the javac helper. */
#pragma once

#include <jansson.h>

#include "lsp/compiler/installation.h"
#include "lsp/compiler/source.h"

typedef struct CompileRequest {
    const Jdk *jdk;
    Strings targets; /* .muli and .java files; others that they refer to are found from their packages' roots */
    Strings classpath, source_path;
    const json_t *overlays; /* from real paths to the text that counts instead of the file's; may be NULL */
    const char *encoding;   /* of the sources, as iconv names it; NULL or "" has it detected */
    const char *region;     /* as it is launched, in case its parameters need further classes; may be NULL */
    const char *output;     /* a folder for the class files, in place of the cache; may be NULL */
} CompileRequest;

typedef struct CompiledClass {
    char *name; /* with slashes */
    char *path; /* the real path of its source */
    bool has_main, is_in_target;
} CompiledClass;

typedef struct CompileMessage {
    char *path; /* real; NULL if it is about no file */
    SourcePoint point;
    bool is_error;
    char *text; /* "FILE:LINE:COLUMN: error: ..." with the user's line, ending with a line feed */
} CompileMessage;

typedef struct Compilation {
    char *jar;         /* with the classes, unless there was an `output` */
    Strings resources; /* the folders that belong on the class path for what lies in them beside classes */
    VECTOR(CompiledClass) classes;
    VECTOR(CompileMessage) messages;
    int memory_file; /* holds the jar where the cache cannot; else 0 */
} Compilation;

/* False if there is an error among the messages. Either way the caller frees the result. */
bool compile(Compilation *result, const CompileRequest *request);
void compilation_free(Compilation *compilation);

/* The real path of the source of a class, named with slashes, or NULL. */
const char *compilation_source_of(const Compilation *compilation, const char *class_name);
