/* Keeps what is known of the files up to date. Stale files are compiled one at a time, those that someone waits for
 * first, so that an edit never waits for more than one other file; then their project is analysed. */
#pragma once

#include "lsp/language/session/session.h"

/* Starts whatever is due and answers the requests that can be answered. Call it after anything changed. */
void checker_advance(Session *session);

/* The user is typing: nothing is compiled for a moment, unless a request waits for it. */
void checker_pause(Session *session);

/* Replaces the helper and compiles every file again: the libraries or the settings have changed. */
void checker_start_afresh(Session *session);
