/* A call of library code, modelled from its descriptor and its behaviour. A library object is a container, whatever
 * its class: a list, an iterator, a stream and a BigInteger all simply hold their values. */
#pragma once

#include "vm/analysis/program.h"

void model_library_call(Call *call);
