/* Scopes, variables and expressions. The debugger's handles are the protocol's references as they are. */
#pragma once

#include "lsp/debug/session.h"

Handler handle_scopes, handle_variables, handle_evaluate;
