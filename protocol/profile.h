/* A VM's profile as JSON. */
#pragma once

#include <muli/profile.h>

#include "protocol/nodes.h"

/* The body of the event `muli/profile`, and the result of the request. */
json_t *profile_json(Locator locator, const MuliVm *vm);
