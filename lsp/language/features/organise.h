/* Organising a file's imports: sorted, each once, and without those that nothing uses. */
#pragma once

#include "lsp/language/session/request.h"

/* A list of LSP TextEdits, which is empty if they are in order or cannot be read. No comment is lost. */
json_t *organise_imports(const Request *request);
