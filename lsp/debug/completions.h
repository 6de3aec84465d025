/* Completions in the debug console, for expressions and for commands. */
#pragma once

#include "lsp/debug/session.h"

Handler handle_completions;
