/* The commands of the executable. Each returns the exit status. */
#pragma once

#include "lsp/launch/launch.h"

enum { STATUS_USAGE = 2, STATUS_LIMIT = 3, STATUS_SIGNAL = 128 };

/* `run` and `search`, which differ by whether the options name a region. */
int command_run(LaunchOptions *options);
int command_split(LaunchOptions *options);
int command_tests(LaunchOptions *options);
int command_compile(LaunchOptions *options);
int command_view(LaunchOptions *options);
int command_doctor(LaunchOptions *options);

/* Prints "muli: MESSAGE", frees the message, and returns STATUS_USAGE. */
int refuse(char *message);

/* launch_prepare(), with every message printed. */
bool prepare_aloud(Launch *launch, const LaunchOptions *options);

/* Flushes a stream, and says so if anything written to it was lost. Returns the status to end with. */
int finish_stream(FILE *stream, const char *name, int status);
