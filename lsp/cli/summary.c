#include "lsp/cli/summary.h"

#include <inttypes.h>
#include <stdio.h>

Best best_of_search(const MuliSearch *search) {
    int64_t cost;
    return muli_search_best_cost(search, &cost) ? (Best){muli_search_goal(search), cost} : (Best){0};
}

Best best_of_solution(const MuliSearch *search, const MuliSolution *solution) {
    int64_t cost;
    return muli_solution_cost(solution, &cost) ? (Best){muli_search_goal(search), cost} : (Best){0};
}

bool best_beats(Best one, Best other) {
    return one.goal && (!other.goal || (one.goal == MULI_MAXIMIZE ? one.cost > other.cost : one.cost < other.cost));
}

Summary summary_of(const MuliSearch *search) {
    return (Summary){true, !muli_search_is_complete(search), muli_search_solution_count(search),
                     muli_search_stats(search), best_of_search(search)};
}

void summary_add(Summary *sum, const Summary *more) {
    sum->exists |= more->exists;
    sum->has_gaps |= more->has_gaps;
    sum->solutions += more->solutions;
    muli_totals_add(&sum->stats.nodes, &more->stats.nodes);
    sum->stats.solver_calls += more->stats.solver_calls;
    if (more->stats.milliseconds > sum->stats.milliseconds) sum->stats.milliseconds = more->stats.milliseconds;
    if (best_beats(more->best, sum->best)) sum->best = more->best;
}

void summary_print_stats(const char *region, MuliStats stats) {
    const MuliTotals *nodes = &stats.nodes;
    fprintf(stderr,
            "%s: %" PRIu64 " choices, %" PRIu64 " values, %" PRIu64 " exceptions, %" PRIu64 " fails (%" PRIu64
            " undecided), %" PRIu64 " unevaluated, depth %u, %" PRIu64 " solver calls, %.0f ms\n",
            region, nodes->choices, nodes->values, nodes->exceptions, nodes->fails, nodes->undecided,
            nodes->unevaluated, nodes->max_depth, stats.solver_calls, stats.milliseconds);
}

void summary_print_best(const Summary *summary, bool is_of_part) {
    if (summary->has_gaps)
        fprintf(stderr, "best so far: cost %" PRId64 "; a better one may exist\n", summary->best.cost);
    else
        fprintf(stderr, "optimal%s: cost %" PRId64 "\n", is_of_part ? " in this part" : "", summary->best.cost);
}
