/* The list of built-in strategies, and handing open nodes from one strategy to another. */
#pragma once

#include "vm/search/search.h"

/* Gives a search's new strategy its open nodes, which come left to right. */
void frontier_adopt(Search *search, Nodes nodes);

/* A new state of the search's strategy that holds the unevaluated nodes at and below `top`, which the search keeps.
 * NULL if there are none. */
void *frontier_of_subtree(Search *search, Node *top);
