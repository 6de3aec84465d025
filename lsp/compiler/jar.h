/* Writing a compilation's classes as a jar, uncompressed. */
#pragma once

#include "lsp/compiler/job.h"

void jar_write(Buffer *out, const Job *job);
