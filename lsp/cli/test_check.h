/* Generated tests are compiled before they are written, since one that javac refuses would spoil the whole file. */
#pragma once

#include <muli/cases.h>

#include "lsp/launch/launch.h"

/* Concludes until javac accepts the source. If it cannot tell, that is said on standard error. */
const MuliCasesReport *conclude_with_javac(MuliCases *cases, const Launch *launch, const char *test_class);
