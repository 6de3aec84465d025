/* Which ways to an input a test takes. */
#pragma once

#include "vm/cases/inputs/caller.h"

/* Makes a test in the package of the tested class the caller of the region that the VM will launch. Its coverage must
 * have started. */
Caller *caller_install(Vm *vm, Kinds *kinds);
