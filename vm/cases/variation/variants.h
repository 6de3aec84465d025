/* Calls that differ from one that a search has found in a way that the search cannot see. */
#pragma once

#include "vm/cases/sample.h"

/* Equal literals are one object, which the search's strings were not. This is the call with such arguments kept apart,
 * or NULL if it has none. */
Call *call_with_strings_apart(const Call *call);

/* Elements that no constraint is about are zero, so moving them shows no change. This is the call with the zeros in its
 * arrays of numbers replaced by 1, 2, 3 and so on, or NULL if it has none. It may take another path. */
Call *call_with_varied_elements(const Call *call);

/* An argument that a path never reads is null, so nothing shows that it stays as it is. This is the call with the other
 * one's arguments in place of its nulls, or NULL if that is the same. */
Call *call_with_nulls_filled(const Call *call, const Call *other);
