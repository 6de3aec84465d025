/* Which methods can run inside a search and which outside, and which can be launched alone. */
#pragma once

#include "vm/analysis/program.h"

/* Sets the flags of all procedures, once the graph is solved. */
void find_contexts(Program *program);
bool procedure_is_main(const Procedure *procedure);
bool procedure_is_launchable(const Procedure *procedure);
