/* One compilation by the javac helper, in its use `batch`. */
#pragma once

#include "lsp/compiler/job.h"

/* Fills in the classes and the messages. */
void javac_compile(Job *job);
