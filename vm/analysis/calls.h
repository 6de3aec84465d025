/* Connects calls to what they may run: a class's own overriders by the hierarchy, lambdas and the objects that
 * library code calls by the tokens that arrive. */
#pragma once

#include "vm/analysis/program.h"

/* A call of library code is left in Program.library_calls. */
void link_call(Call *call);
CallSite *call_site_new(Program *program, Procedure *procedure, uint32_t pc);
/* A call that has its nodes for arguments, to be filled in, and for its result. */
Call *call_new(CallSite *site, uint8_t opcode, const char *owner, const char *name, const char *descriptor);
Node call_choices(const Call *call);
void may_choose_at(const Call *call, Node operand, MuliChoiceKind kind, uint32_t alternatives);
/* The variables that its arguments are or hold. */
Node call_reach(const Call *call);
Node lambda_new(CallSite *site, const Constant *implementation, const Call *creation);
Node instance_new(Program *program, const char *class_name);

/* Library code calls functions: the lambdas and objects in `functions`, with `first` and then `rest` for each
 * further parameter. What they return goes to `result`. */
void call_back(const Call *call, Node functions, Node first, Node rest, Node result);
/* Library code compares or hashes the objects in `elements`. What that gives goes to `result`. */
void call_comparisons(const Call *call, Node elements, Node result);

static inline Graph *graph_of(const Call *call) {
    return &call->site->program->graph;
}
