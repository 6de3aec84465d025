/* The work on one class in several processes. */
#pragma once

#include "vm/cases/state.h"

/* Tells the other parts what is finished and covered, and learns the same from them. */
void share_progress(MuliCases *cases);
