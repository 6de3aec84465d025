/* The extension for MuliOptions.from: the first search stays below one node, or within a range of them. */
#pragma once

#include "vm/search/machine.h"

/* Whether the text is child indexes joined by dots, or two such paths from left to right with a dash between. */
bool is_node_path(const char *text);

void from_install(MuliVm *engine, const char *path);
