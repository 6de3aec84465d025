/* The public face: which methods are searched, and whose turn it is. */
#include <math.h>

#include "vm/cases/inputs/makers.h"
#include "vm/cases/report.h"
#include "vm/cases/writing/source.h"
#include "vm/coverage/reach.h"
#include "vm/search/program/region.h"

enum {
    /* A method that can add no branch to what the tests of others cover is searched this far for its own sake. */
    NODES_FOR_A_COVERED_METHOD = 3000,
    COVERED_METHOD_HANDICAP = 4,
};

static const double SOLVER_SECONDS = 1, LEAST_SOLVER_SECONDS = 0.1, USUAL_BUDGET = 30;

struct MuliCases {
    CasesPlan plan;
    Targets targets;
    Flows flows;
    const char *method; /* the title of the region, if there is one */
    bool has_chosen;
    Trials chosen;
    TestSource source;     /* of those, as the last conclusion wrote them */
    VECTOR(bool) refusals; /* for each of them */
    MuliCasesReport report;
};

static bool is_callable(const Names *names, Method *method) {
    const Class *owner = method->owner;
    if (!method->code || method->access & ACC_BRIDGE || strcmp(method->name, "<clinit>") == 0 ||
        !names_face(names, method))
        return false;
    if (*method->name == '<') return !(owner->access & (ACC_ABSTRACT | ACC_ENUM)) && !class_is_inner(owner);
    /* The compiler's. */
    bool is_of_enum = owner->access & ACC_ENUM && method->access & ACC_STATIC;
    return !is_of_enum || (strcmp(method->name, "values") != 0 && strcmp(method->name, "valueOf") != 0);
}

static size_t count_uncovered(Vm *vm, Method *method) {
    Flow *flow = coverage_flow(vm, method);
    size_t count = 0;
    reach_find_closure(vm, flow);
    VECTOR_EACH (each, &flow->closure) count += (*each)->uncovered;
    return count;
}

/* Of nested classes, and of constructors without parameters, only what can branch. */
static bool is_worth_a_test(const Bench *bench, Method *method) {
    Vm *vm = bench->vm;
    bool is_bare = *method->name == '<' && method->argument_slots == 1;
    if (method->owner == bench->tested && !is_bare) return true;
    bool needs_receiver = !(method->access & ACC_STATIC) && *method->name != '<';
    return count_uncovered(vm, method) &&
           !(needs_receiver && type_obstacle(vm, type_plain(method->owner), ROLE_RECEIVER));
}

static void add_flows(MuliCases *cases, Class *class) {
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        Flow *flow = coverage_flow(cases->plan.bench.vm, method);
        if (flow && !(method->access & ACC_BRIDGE)) GC_PUSH(&cases->flows, flow);
    }
}

static void find_all_targets(MuliCases *cases) {
    const Bench *bench = &cases->plan.bench;
    const Names *names = names_new(bench->vm, bench->tested);
    Classes nest = nest_below(bench->vm, bench->tested);
    VECTOR_EACH (class, &nest) {
        for (Method *method = (*class)->methods; method < (*class)->methods + (*class)->method_count; method++) {
            if (is_callable(names, method) && is_worth_a_test(bench, method))
                GC_PUSH(&cases->targets, target_new(method));
        }
        add_flows(cases, *class);
    }
}

static bool find_named_target(MuliCases *cases, char **error) {
    const Bench *bench = &cases->plan.bench;
    const MuliCasesRequest *request = &cases->plan.request;
    Region region = {0};
    bench->vm->options.frees_receiver = !cases->plan.options.from;
    if (!region_find(bench->vm, &region, request->region, (const char *[]){request->class_name, NULL},
                     request->arguments, error))
        return false;
    if (region.method->owner != bench->tested || !is_callable(names_new(bench->vm, bench->tested), region.method)) {
        *error = string_format("%s is private, or is not declared in %s; name a method that a test can call",
                               request->region, request->class_name);
        return false;
    }
    GC_PUSH(&cases->targets, target_new(region.method));
    cases->method = method_title(bench->vm, region.method);
    Flow *flow = coverage_flow(bench->vm, region.method);
    reach_find_closure(bench->vm, flow);
    VECTOR_EACH (each, &flow->closure) GC_PUSH(&cases->flows, *each);
    return true;
}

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

/* Every method is to get its turn even if each has a few questions that run out of time. */
static double first_solver_timeout(const MuliOptions *options, size_t methods) {
    enum { QUESTIONS = 8 };
    if (options->solver_timeout > 0) return options->solver_timeout;
    double share = (options->timeout > 0 ? options->timeout : USUAL_BUDGET) / (double)(QUESTIONS * (methods + 1));
    return fmin(fmax(share, LEAST_SOLVER_SECONDS), SOLVER_SECONDS);
}

MuliCases *muli_cases_new(const MuliOptions *options, const MuliCasesRequest *request, char **error) {
    *error = NULL;
    heap_start();
    MuliCases *cases = GC_malloc_uncollectable(sizeof *cases);
    CasesPlan *plan = &cases->plan;
    plan->options = options_for_searches(*options);
    plan->request = (MuliCasesRequest){gc_string_or_null(request->class_name), gc_string_or_null(request->region),
                                       gc_strings(request->arguments), request->wants_every_path};
    bool is_open = bench_open(&plan->bench, &plan->options, request->class_name, error);
    if (is_open && !request->region) find_all_targets(cases);
    if (is_open && (!request->region || find_named_target(cases, error))) {
        plan->first_solver_timeout = first_solver_timeout(options, cases->targets.count);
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

/* The method with the least goes next. One with much left to cover gets more. */
static double share_used(const MuliCases *cases, const Target *target, bool *has_had_enough) {
    size_t uncovered = count_uncovered(cases->plan.bench.vm, target->method);
    bool wants_more = cases->plan.request.wants_every_path || !target->plain.trials.count ||
                      (target->plain.could_take_steps && target_lacks_plain_test(target));
    *has_had_enough =
        !uncovered && !wants_more && target->plain.nodes + target->wide.nodes >= NODES_FOR_A_COVERED_METHOD;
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
        double used = (*target)->is_finished ? INFINITY : share_used(cases, *target, &has_had_enough);
        is_worth_while |= !has_had_enough;
        if (!next || used < least) next = *target, least = used;
    }
    cases->has_chosen &= !is_worth_while;
    if (is_worth_while) target_go_on(next, &cases->plan, seconds);
    return is_worth_while;
}

MuliCasesProgress muli_cases_progress(const MuliCases *cases) {
    MuliCasesProgress progress = {.methods = cases->targets.count};
    VECTOR_EACH (target, &cases->targets) progress.finished_methods += (*target)->is_finished;
    VECTOR_EACH (flow, &cases->flows) {
        progress.branches += (*flow)->edges.count;
        progress.covered_branches += (*flow)->edges.count - (*flow)->uncovered;
    }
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
