/* The public face: which methods are searched, and whose turn it is. */
#include "vm/cases/report.h"
#include "vm/cases/writing/source.h"
#include "vm/classfile/descriptor.h"
#include "vm/coverage/reach.h"

enum {
    /* A method that can add no branch to what the tests of others cover is searched this far for its own sake. */
    NODES_FOR_A_COVERED_METHOD = 3000,
    COVERED_METHOD_HANDICAP = 4,
};

static const double SOLVER_SECONDS = 1;

struct MuliCases {
    CasesPlan plan;
    Targets targets;
    Flows flows;
    MuliCasesReport report;
};

static bool is_callable(const Names *names, const Method *method) {
    if (!method->code || *method->name == '<' || method->access & ACC_BRIDGE ||
        !names_may_use_member(names, method->owner, method->access))
        return false;
    /* The compiler's. */
    bool is_of_enum = method->owner->access & ACC_ENUM && method->access & ACC_STATIC;
    return !is_of_enum || (strcmp(method->name, "values") != 0 && strcmp(method->name, "valueOf") != 0);
}

static void add_target(MuliCases *cases, Method *method) {
    Target *target = gc_allocate(sizeof *target);
    *target = (Target){method, method_title(cases->plan.bench.vm, method)};
    GC_PUSH(&cases->targets, target);
}

static void add_flows(MuliCases *cases, Class *class) {
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        Flow *flow = coverage_flow(cases->plan.bench.vm, method);
        if (flow && !(method->access & ACC_BRIDGE)) GC_PUSH(&cases->flows, flow);
    }
}

static void find_all_targets(MuliCases *cases) {
    Vm *vm = cases->plan.bench.vm;
    Class *tested = cases->plan.bench.tested;
    const Names *names = names_new(vm, tested);
    for (Method *method = tested->methods; method < tested->methods + tested->method_count; method++) {
        if (is_callable(names, method)) add_target(cases, method);
    }
    add_flows(cases, tested);
    for (uint32_t i = 0; i < tested->file->inner_class_count; i++) {
        const char *name = tested->file->inner_classes[i].inner;
        Class *nested = strncmp(name, tested->name, strlen(tested->name)) == 0 ? class_find(vm, name) : NULL;
        vm->signal = OUTCOME_NONE;
        if (nested && nested != tested && coverage_includes(vm->coverage, nested)) add_flows(cases, nested);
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
    add_target(cases, region.method);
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
    if (is_open && (!request->region || find_named_target(cases, error))) return cases;
    muli_cases_free(cases);
    return NULL;
}

void muli_cases_free(MuliCases *cases) {
    if (!cases) return;
    VECTOR_EACH (target, &cases->targets) target_finish(*target);
    muli_vm_free(cases->plan.bench.engine);
    GC_free(cases);
}

static bool can_add_nothing(const MuliCases *cases, const Target *target) {
    Vm *vm = cases->plan.bench.vm;
    return !cases->plan.request.wants_every_path && target->trials.count &&
           !reach_has_uncovered(vm, coverage_flow(vm, target->method));
}

/* While any search can still add a branch, all go on, so that those which finish do so in the same way every time. */
bool muli_cases_explore(MuliCases *cases, double seconds) {
    Target *next = NULL;
    double least = 0;
    bool is_worth_while = false;
    VECTOR_EACH (each, &cases->targets) {
        Target *target = *each;
        if (target->is_finished) continue;
        bool is_covered = can_add_nothing(cases, target),
             has_had_enough = is_covered && target->nodes >= NODES_FOR_A_COVERED_METHOD;
        double used = target->seconds * (has_had_enough ? COVERED_METHOD_HANDICAP * COVERED_METHOD_HANDICAP
                                         : is_covered   ? COVERED_METHOD_HANDICAP
                                                        : 1);
        is_worth_while |= !has_had_enough;
        if (!next || used < least) next = target, least = used;
    }
    if (is_worth_while) target_explore(next, &cases->plan, seconds);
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

const MuliCasesReport *muli_cases_conclude(MuliCases *cases, const char *test_class) {
    Trials chosen = choose_trials(cases->targets, &cases->plan);
    cases->report.source = chosen.count ? source_of_tests(&cases->plan.bench, chosen, test_class) : NULL;
    report_write(&cases->report, &cases->plan.bench, cases->targets, cases->flows, chosen);
    return &cases->report;
}
