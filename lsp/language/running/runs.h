/* muli/run: a program runs in a child process, never in the server, and its events go on to the client. */
#pragma once

#include "lsp/language/session/request.h"

void handle_run(Request *request);
void handle_cancel_run(Request *request);
/* The command muli.run, for a client without a plug-in. */
void handle_run_command(Request *request);
void runs_kill(Session *session);
