/* A VM for Trees.muli. */
#pragma once

#include "tests/unit/main.h"
#include "vm/search/debugging/errand.h"
#include "vm/search/run.h"
#include "vm/search/strategies/strategies.h"

extern MuliVm *engine;

/* A NULL region runs main. The argument is "NAME=VALUE", or NULL. */
void start(const char *region, const char *argument, MuliOptions base);
void tear_down(void);

/* The program's statics, every frame's locals, and the path condition; for free(). */
char *describe_state(void);
