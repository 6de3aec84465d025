/* muli/generateTests: `muli tests` in a child process, with its progress and its report. */
#pragma once

#include "lsp/language/session/request.h"

void handle_generate_tests(Request *request);

/* The command muli.generateTests, for a client without a plug-in. It is answered at once, and messages follow. */
void handle_generate_tests_command(Request *request);
