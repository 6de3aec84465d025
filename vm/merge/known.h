/* Ways that know a value. The library's hash tables compute an index from a key and then compare keys, and most ways
 * through that are impossible. So there a merge forks over the key itself, and each way computes with its value. */
#pragma once

#include "vm/merge/way.h"

/* The constant that an integer term is under the guard, if that is quick to see. Otherwise the term. */
Term *known_term(const Guard *guard, Term *term);
Value known_value(const Guard *guard, Value value, PrimitiveType type);

/* A part of the index whose value the running way does not know, provided that all such parts together have few
 * values. Otherwise NULL. */
Term *known_next_key(const Merge *merge, Term *index);
