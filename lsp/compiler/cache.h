/* The cache of compiled programs.
 *
 * An entry is KEY.json, which lists the other inputs with their digests and names a jar after the digest of its
 * contents. Files appear by renaming and are checked when read, so processes can share the cache without locks, and a
 * damaged entry is only a miss. */
#pragma once

#include "lsp/compiler/job.h"

/* For free(). NULL where the inputs cannot be told from others. */
char *cache_key(const Job *job);
bool cache_load(Job *job, const char *key);

/* Gives the result its jar, which without a key stays in memory. */
void cache_store(Job *job, const char *key);
