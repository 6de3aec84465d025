/* Turns the code of one method into nodes and edges. Each block is visited once, with a node in each slot; where
 * paths meet, a slot that they may have set differently gets a node that joins them. */
#pragma once

#include "vm/analysis/program.h"

void analyse_code(Program *program, Procedure *procedure);
