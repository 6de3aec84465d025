/* The source files of a launched program, and places in them as the client writes them. */
#pragma once

#include "lsp/debug/program.h"

/* Tells the debugger of every source, so that it finds a method or a class by its bare name. */
void program_introduce_sources(Program *program);
void program_forget_sources(Program *program);

/* How the debugger knows the file with that real path, or NULL if it is no source of this program. */
const MuliSource *program_source(Program *program, const char *path);

/* Whether the file has changed since the launch, so that its lines are no longer those of the program. */
bool program_source_is_edited(const Program *program, const char *path);

/* Gives paths in the client's spelling. */
Locator program_locator(Program *program);

/* Sets `source` and the range in the client's terms. False, and nothing is set, if the source is not known. */
bool program_add_location(Program *program, json_t *object, const MuliLocation *location);
