/* What a run shows: the program's output, solutions, warnings, progress and counts, and the events that it records. */
#pragma once

#include "lsp/cli/export.h"
#include "lsp/cli/jobs.h"
#include "lsp/launch/launch.h"
#include "lsp/view/recording.h"
#include "protocol/events.h"

typedef struct Console {
    const LaunchOptions *options;
    Launch *launch;
    MuliVm *vm;
    Jobs *jobs;     /* NULL in a single process */
    FILE *record;   /* or NULL */
    Export *export; /* or NULL */
    Events *recorded, *drawn;
    Recording tree;
    Summary summary;      /* of the region that was launched */
    MuliSearch *launched; /* that search, while it is open */
    /* The latest best solution of a program's own search, which the program never gets if that is cut short. */
    Best best;
    char *best_text;
    uint32_t best_search, running_search;
    int write_failure; /* an errno */
    bool has_terminal, prints_to_terminal, shows_progress, is_interrupted, is_exporting;
    uint64_t next_progress;
} Console;

/* False, with the reason printed, if the recording or the export cannot be opened. */
bool console_open(Console *console, const LaunchOptions *options, Launch *launch);

/* With only the callbacks that the options need, since the VM is faster without. */
MuliListener console_listener(Console *console);

/* Writes out what is waiting. A failure sets `write_failure`. */
void console_flush(Console *console);

/* Prints what comes at the end, and returns the status to exit with. */
int console_close(Console *console, int status, const char *message);
