/* The classes that a file could name, and the import that lets it. */
#pragma once

#include "lsp/language/session/request.h"

/* Returns true if the libraries' classes must be listed first; the request is then handled again. */
bool waits_for_types(Request *request);

/* The qualified names of the project's classes, then of the libraries'. */
json_t *visible_types(const Request *request);

const char *simple_name(const char *type);

/* A list of LSP TextEdits, which is empty if the file sees the class already. */
json_t *import_edits(const Request *request, const char *type);
