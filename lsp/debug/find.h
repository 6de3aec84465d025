/* Finding the nodes of a tree by their line, constraint, value or kind. */
#pragma once

#include "lsp/debug/session.h"

Handler handle_find_nodes;
