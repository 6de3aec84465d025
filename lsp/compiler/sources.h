/* Finding and reading the sources of a compilation. */
#pragma once

#include "lsp/compiler/job.h"

/* NULL with errno set if the file cannot be read. */
SourceFile *sources_read(Job *job, const char *path);

/* Reads the targets and finds the roots. False after reporting errors. */
bool sources_open_targets(Job *job);

/* In the order of the roots. The caller frees the list. */
SourceFiles sources_of_package(Job *job, const char *package);

/* Whether a folder's sources declare what they did when that entry of Job.listings was made. */
bool listing_holds(Job *job, const char *directory, const json_t *listing);
