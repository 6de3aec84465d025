/* Formatting by clang-format, where that is installed. Only what lies between two tokens is taken from its result. */
#pragma once

#include "lsp/language/session/request.h"

bool formatting_is_available(void);

/* Of the whole document, or of the request's `range`. */
void handle_formatting(Request *request);
