/* What the VM and its debugger report while a program runs, passed on to the client and into the recording. */
#pragma once

#include "lsp/debug/program.h"

MuliListener listener_for_vm(Program *program);
MuliDebugListener listener_for_debugger(Program *program);

/* Before the program runs. */
void listener_begin(Program *program);

/* For a stop: sends all that is gathered, and the node on show, which may be NULL. */
void listener_show(Program *program, MuliSearch *search, MuliNode *node);

/* Prints which limit or error ended the program, if one did, once. */
void listener_tell_exit_message(Program *program);

/* After the program has ended. */
void listener_end(Program *program);

/* If the launch has `why`, sends `muli/why` for the searches that found nothing, once. The program must be done. */
void listener_tell_why(Program *program);
