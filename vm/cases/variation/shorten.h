/* Taking out of the chosen tests what they do not need. */
#pragma once

#include "vm/cases/bench.h"

/* Together they cover as much as before. One that a search has found keeps its path, and so its condition. */
void shorten_trials(const Bench *bench, Trials chosen);
