/* The public face: whose turn it is, and the conclusion. */
#include <math.h>

#include "vm/cases/scope.h"
#include "vm/cases/sharing.h"
#include "vm/coverage/reach.h"

enum {
    /* A method that can add no branch to what the tests of others cover is searched this far for its own sake. */
    NODES_FOR_A_COVERED_METHOD = 3000,
    COVERED_METHOD_HANDICAP = 4,
};

static const double SOLVER_SECONDS = 1, LEAST_SOLVER_SECONDS = 0.05, USUAL_BUDGET = 30;
static const double SHORTEST_SLICE = 0.005, LONGEST_SLICE = 0.05;

static MuliOptions options_for_searches(MuliOptions options) {
    options.jdk = gc_string_or_null(options.jdk);
    options.api = gc_string_or_null(options.api);
    options.from = gc_string_or_null(options.from);
    options.classpath = gc_strings(options.classpath);
    if (options.strategy == muli_strategy_named("coverage")) options.strategy = NULL;
    if (options.solver_timeout <= 0) options.solver_timeout = SOLVER_SECONDS;
    options.timeout = 0;
    /* A path must mean what it does in the search that it was taken from. */
    options.enable_assertions |= !options.from;
    options.keep_tree = options.debug = false;
    options.listener = (MuliListener){0};
    return options;
}

/* Every method is to get several turns, even if it has questions that run out of time. */
static void plan_turns(CasesPlan *plan, const MuliOptions *options, size_t methods) {
    enum { TURNS = 8 };
    double turn = (options->timeout > 0 ? options->timeout : USUAL_BUDGET) / (double)(TURNS * (methods + 1));
    plan->slice_seconds = fmin(fmax(turn, SHORTEST_SLICE), LONGEST_SLICE);
    plan->first_solver_timeout =
        options->solver_timeout > 0 ? options->solver_timeout : fmin(fmax(turn, LEAST_SOLVER_SECONDS), SOLVER_SECONDS);
}

MuliCases *muli_cases_new(const MuliOptions *options, const MuliCasesRequest *request, char **error) {
    *error = NULL;
    heap_start();
    MuliCases *cases = GC_malloc_uncollectable(sizeof *cases);
    CasesPlan *plan = &cases->plan;
    cases->parts = 1;
    plan->options = options_for_searches(*options);
    plan->request = (MuliCasesRequest){gc_string_or_null(request->class_name), gc_string_or_null(request->region),
                                       gc_strings(request->arguments), request->wants_every_path};
    bool is_open = bench_open(&plan->bench, &plan->options, request->class_name, error);
    if (is_open && !request->region) find_all_targets(cases);
    if (is_open && (!request->region || find_named_target(cases, error))) {
        plan_turns(plan, options, cases->targets.count);
        return cases;
    }
    muli_cases_free(cases);
    return NULL;
}

void muli_cases_free(MuliCases *cases) {
    if (!cases) return;
    VECTOR_EACH (target, &cases->targets) target_finish(*target);
    muli_vm_free(cases->plan.bench.engine);
    GC_free(cases);
}

const char *muli_cases_method(const MuliCases *cases) {
    return cases->method;
}

static size_t count_uncovered(Vm *vm, Method *method) {
    Flow *flow = coverage_flow(vm, method);
    size_t count = 0;
    reach_find_closure(vm, flow);
    VECTOR_EACH (each, &flow->closure) count += (*each)->uncovered;
    return count;
}

/* The method with the least goes next. One with much left to cover gets more. */
static double share_used(const MuliCases *cases, const Target *target, bool *has_had_enough) {
    size_t uncovered = count_uncovered(cases->plan.bench.vm, target->method);
    bool wants_more = cases->plan.request.wants_every_path || !target->plain.trials.count ||
                      (target->plain.could_take_steps && target_lacks_plain_test(target));
    *has_had_enough =
        !uncovered && !wants_more && !target->plain.is_finished && target->plain.nodes >= NODES_FOR_A_COVERED_METHOD;
    if (uncovered || wants_more) return target->seconds / log2(2 + (double)uncovered);
    return target->seconds * COVERED_METHOD_HANDICAP * (*has_had_enough ? COVERED_METHOD_HANDICAP : 1);
}

/* While any method can still add a branch, all go on, so that those which finish do so in the same way every time. */
bool muli_cases_explore(MuliCases *cases, double seconds) {
    Target *next = NULL;
    double least = 0;
    bool is_worth_while = false;
    VECTOR_EACH (target, &cases->targets) {
        bool has_had_enough = true;
        bool is_open = !(*target)->is_finished && cases_have_target(cases, (size_t)(target - cases->targets.items));
        double used = !is_open ? INFINITY : share_used(cases, *target, &has_had_enough);
        is_worth_while |= !has_had_enough;
        if (!next || used < least) next = *target, least = used;
    }
    cases->has_chosen &= !is_worth_while;
    if (is_worth_while) target_go_on(next, &cases->plan, seconds);
    share_progress(cases);
    return is_worth_while;
}

MuliCasesProgress muli_cases_progress(const MuliCases *cases) {
    MuliCasesProgress progress = {.methods = cases->targets.count};
    for (size_t i = 0; i < cases->targets.count; i++)
        progress.finished_methods += cases->board ? cases->board[i] : cases->targets.items[i]->is_finished;
    VECTOR_EACH (flow, &cases->flows) {
        progress.branches += (*flow)->edges.count;
        progress.covered_branches += (*flow)->edges.count - (*flow)->uncovered;
    }
    size_t by_all = 0;
    for (size_t i = 0; cases->board && i < progress.branches; i++) by_all += cases->board[cases->targets.count + i];
    if (by_all > progress.covered_branches) progress.covered_branches = by_all;
    return progress;
}

void muli_cases_refuse(MuliCases *cases, size_t line) {
    size_t index = 0;
    while (index < cases->refusals.count && cases->source.last_lines.items[index] < line) index++;
    if (index < cases->refusals.count) cases->refusals.items[index] = true;
}

/* A test that javac has refused is written with raw types, and after a second refusal not at all. */
static Trials without_refused(const MuliCases *cases) {
    Trials kept = {0};
    for (size_t i = 0; i < cases->chosen.count; i++) {
        Trial *trial = cases->chosen.items[i];
        if (cases->refusals.items[i] && trial->wants_raw_types) trial->flaw = FLAW_UNWRITABLE;
        trial->wants_raw_types |= cases->refusals.items[i];
        if (!trial->flaw) GC_PUSH(&kept, trial);
    }
    return kept;
}

const MuliCasesReport *muli_cases_conclude(MuliCases *cases, const char *test_class) {
    Trials chosen = cases->chosen =
        cases->has_chosen ? without_refused(cases) : choose_trials(cases->targets, &cases->plan);
    cases->has_chosen = true;
    cases->source = chosen.count ? source_of_tests(&cases->plan.bench, chosen, test_class) : (TestSource){0};
    cases->refusals.count = 0;
    VECTOR_EACH (trial, &chosen) GC_PUSH(&cases->refusals, false);
    cases->report.source = cases->source.text;
    report_write(&cases->report, &cases->plan.bench, cases->targets, cases->flows, chosen);
    return &cases->report;
}
