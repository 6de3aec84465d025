/* A program that was launched: compiled, in its own VM, with its sources known to the debugger. */
#pragma once

#include <muli/inspect.h>

#include "lsp/debug/request.h"
#include "lsp/launch/launch.h"
#include "protocol/events.h"

struct Session;

typedef struct Program {
    struct Session *session;
    LaunchOptions options;
    Launch launch;
    MuliVm *vm;
    MuliDebugger *debugger;      /* NULL with noDebug */
    Map sources;                 /* from a real path to its ProgramSource */
    char *directory;             /* where it works */
    Events *streamed, *recorded; /* the second may be NULL */
    FILE *recording;             /* or NULL */
    int input;                   /* a descriptor, or -1 for none */
    Buffer unfinished[2];        /* the start of a character, on standard output and error */
    uint32_t search_count;
    struct timespec launched;
    bool uses_terminal;
    bool is_failing; /* it has stopped at an exception that will end it */
    bool has_told_exit_message, has_told_why, has_ended;
} Program;

/* Compiles a launch configuration and makes its VM; or fails the request, prints any compile errors and returns NULL.
 * A program that the session has already is not disturbed. */
Program *program_prepare(struct Session *session, Request *request, const json_t *configuration);

/* Begins its recording, once no earlier program writes to that file. */
void program_activate(Program *program);

/* For a VM that has finished or was cancelled: sends what is left, completes the recording, and gives the exit status.
 */
int program_end(Program *program);
void program_release(Program *program);

const char *program_name(const Program *program);
