/* Which methods get tests, and whose branches are counted. */
#pragma once

#include "vm/cases/state.h"

void find_all_targets(MuliCases *cases);

/* The request's region. False with a message in `*error`, for free(). */
bool find_named_target(MuliCases *cases, char **error);
