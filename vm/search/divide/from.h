/* The extension for MuliOptions.from: the first search stays below one node. */
#pragma once

#include "vm/search/machine.h"

/* Whether the text is child indexes joined by dots. */
bool is_node_path(const char *text);

void from_install(MuliVm *engine, const char *path);
