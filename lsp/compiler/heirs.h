/* A free object can be of any class of the program that fits, also of one that the program never mentions. These are
 * the sources that could declare such a class; Heirs.java picks among them. */
#pragma once

#include "lsp/compiler/channel.h"
#include "lsp/compiler/job.h"

/* Whether the request's region may have a parameter that is an object. */
bool heirs_matter_to_region(const Job *job);

/* The names in the region's parameter types, and then four parts for each source under the roots: its path, its
 * top-level classes, the simple names of all its classes, and those of their supertypes from other files. Names have
 * spaces between them. */
Message heirs_list(Job *job);

/* For free(). */
char *heirs_digest(const Message *list);
