/* Starting, running, stepping and stopping the program, and telling the client of it. */
#pragma once

#include "lsp/debug/session.h"

Handler handle_pause, handle_continue, handle_next, handle_step_in, handle_step_out, handle_step_back,
    handle_reverse_continue, handle_step_in_targets;

/* Lets the program go, if `launch` and `configurationDone` are both in. */
void execution_start_if_ready(Session *session);

/* Runs the program until it stops, ends, or is paused for a request. */
void execution_run(Session *session);

/* Lets the program go on after a request that does not imply that, such as an exploration. */
void execution_announce_resume(Session *session);

/* Sends the debugger's current stop, after everything that led to it. */
void execution_announce_stop(Session *session);

/* Tells a client that shows a stop that its variables have changed under it. */
void execution_announce_change(Session *session);

/* Ends the program, if there is one that has not ended. */
void execution_cancel(Session *session);
