/* Finds what a model's constraints come to together, and adds propagators that reason about it as a whole. They rule
 * out no solution, and cost time to set up, so they wait until a search has proved hard. */
#pragma once

#include "vm/solver/learn/encode/builder.h"

/* At the root. Uses up the builder's notes. */
void structure_exploit(Builder *builder);
