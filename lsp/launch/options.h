/* What to run and how. One table serves the flags of the command line and the attributes of a launch configuration. */
#pragma once

#include <jansson.h>
#include <stdint.h>
#include <stdio.h>

#include "lsp/compiler/files.h"

#define NOT_GIVEN UINT64_MAX

enum { EDITOR_STREAM_LIMIT = 50000 };

/* Start from launch_options_default(). Zero and NULL mean the VM's default. */
typedef struct LaunchOptions {
    char *program; /* a source file, or a class name */
    Strings arguments;
    char *directory; /* the attribute `cwd` */
    char *region;
    Strings region_arguments; /* NAME=VALUE */
    char *strategy, *from, *main_class, *overflow, *solver, *jdk, *encoding, *references;
    char *record;
    Strings classpath, source_path;
    uint64_t depth_step, limit, max_depth, max_memory;
    uint64_t stream_limit, max_length; /* or NOT_GIVEN */
    double timeout, solver_timeout;
    bool enable_assertions;
    bool is_compact, has_columns; /* the form of the events */
    bool profiles, asks_why;
    json_t *overlays; /* see CompileRequest */
    /* Only the command line has these. */
    bool prints_tree, prints_count, prints_stats, wants_every_path;
    bool explores_all; /* every method of the class is a region */
    uint64_t jobs, parts;
    char *output, *format;
} LaunchOptions;

/* The commands that take an option. */
enum { FOR_RUN = 1, FOR_SEARCH = 2, FOR_SPLIT = 4, FOR_COMPILE = 8, FOR_VIEW = 16, FOR_DOCTOR = 32, FOR_TESTS = 64 };

static inline LaunchOptions launch_options_default(void) {
    return (LaunchOptions){.stream_limit = NOT_GIVEN, .max_length = NOT_GIVEN};
}

void launch_options_free(LaunchOptions *options);

/* Reads the flag at `*word`, with its value, and moves past both. The words end with NULL. */
bool launch_options_read_flag(LaunchOptions *options, unsigned command, char ***word, char **error);

/* Ignores attributes that it does not know. Relative paths count from `cwd`, which launch_prepare() changes to. */
bool launch_options_read_json(LaunchOptions *options, const json_t *configuration, char **error);

void launch_options_describe(unsigned commands, FILE *out);

/* A copy of a message, for free(), that names attributes where it named flags. NULL gives NULL. */
char *launch_options_reword(const char *message);
