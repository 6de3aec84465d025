/* Spending the budget of `muli tests`, with progress, and in several processes if the options ask for them. */
#pragma once

#include <muli/cases.h>
#include <string.h>

#include "lsp/launch/options.h"

/* Gives SIGINT if that has ended it, and otherwise 0. Any other signal ends the process, with nothing written. */
int search_for_tests(MuliCases *cases, const LaunchOptions *options);

static inline bool wants_json(const LaunchOptions *options) {
    return options->format && strcmp(options->format, "json") == 0;
}
