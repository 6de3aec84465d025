/* Forking a search whose stream is read on several paths of the search around it. */
#pragma once

#include "vm/search/search.h"

/* A copy of the open part of a search, on top of another reader's constraints. */
Search *search_fork(Search *original, Reader *reader);
