/* A path's condition, for the comment of its test. */
#pragma once

#include "vm/search/tree.h"

/* Its last few constraints, or "". On the collected heap. */
const char *condition_of_path(const Node *node);
