/* Shows the client how many files are left to check. */
#pragma once

#include "lsp/language/session/session.h"

/* `may_begin` says that the work is worth showing, if it is not shown yet. */
void progress_report(Session *session, size_t left, bool may_begin);

/* Takes the client's answer to any request of ours. */
void progress_take_answer(Session *session, const json_t *answer);
