/* What Muli's own methods do: declare variables, start searches, merge and choose. */
#pragma once

#include "vm/analysis/program.h"

#define MULI_CLASS "de/wwu/muli/Muli"

/* A call of a method of that class. */
void model_api_call(Call *call);

/* A node with a new free reference of the type with this generic signature. */
Node model_free_reference(CallSite *site, const char *name, const char *signature);
