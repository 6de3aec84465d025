/* Finding and reading the sources of a compilation. */
#pragma once

#include "lsp/compiler/job.h"

/* NULL with errno set if the file cannot be read. */
SourceFile *sources_read(Job *job, const char *path);

/* Reads the targets and finds the roots. False after reporting errors. */
bool sources_open_targets(Job *job);

/* In the order of the roots. The caller frees the list. */
SourceFiles sources_of_package(Job *job, const char *package);

/* Of the names of the sources in a folder. */
char *listing_digest(const char *directory);
