/* Why there is no solution, as JSON. */
#pragma once

#include "protocol/nodes.h"

/* The body of the event `muli/why`, and the result of the request. */
json_t *why_json(Locator locator, const MuliSearch *search, const MuliNode *node, const MuliWhy *why);
