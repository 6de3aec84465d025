/* Muli.merge and Muli.require run a lambda without choices. What it would have branched on goes into their result. */
#pragma once

#include "vm/analysis/program.h"

/* Connects the branches that have been found so far to the merges that reach them. Returns whether any were new. */
bool merges_connect(Program *program);
