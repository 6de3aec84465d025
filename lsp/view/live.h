/* Nodes straight from a running search into a recording, which is many times faster than by way of JSON. */
#pragma once

#include <muli/search.h>

#include "lsp/view/recording.h"

/* For the listener's `node` callback, once the recording has had the search's `muli/searchStarted`. */
void recording_note_node(Recording *recording, MuliSearch *search, MuliNode *node);

/* For the children of a choice whose labels have changed: see MuliRelabelled. */
void recording_note_labels(Recording *recording, const MuliSearch *search, MuliNode *first, uint32_t count);
