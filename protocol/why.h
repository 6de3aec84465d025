/* Why a subtree has no solution, as JSON: the result of `muli/why`, and the body of the event of that name. */
#pragma once

#include "protocol/nodes.h"

enum { MOST_EXPLAINED = 5 };

json_t *why_json(Locator locator, const MuliSearch *search, const MuliNode *node, const MuliWhy *why);

/* Takes the body over. If that is NULL, the search could not be explained, for the reason in `error`. */
typedef void WhyReceiver(void *context, const MuliSearch *search, json_t *body, const char *error);

/* For a program that has ended: explains the first outermost searches that found only failures. Where one has no set
 * of constraints to show, or found only exceptions, the cause may be the first such search inside it, so that is
 * explained too. Returns how many outermost searches were left out. */
size_t why_explain_all(Locator locator, const MuliVm *vm, WhyReceiver *receive, void *context);
