#include "vm/cases/scope.h"

#include "vm/cases/inputs/caller.h"
#include "vm/coverage/reach.h"
#include "vm/runtime/free/call.h"
#include "vm/search/program/region.h"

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

/* Of nested classes, and of constructors without parameters, only what can branch. */
static bool is_worth_a_test(const Bench *bench, Method *method) {
    Vm *vm = bench->vm;
    bool is_bare = *method->name == '<' && method->argument_slots == 1;
    if (method->owner == bench->tested && !is_bare) return true;
    return reach_has_uncovered(vm, coverage_flow(vm, method)) &&
           !(method_has_receiver(method) && type_obstacle(vm, type_plain(method->owner), ROLE_RECEIVER));
}

static void add_flows(MuliCases *cases, Class *class) {
    for (Method *method = class->methods; method < class->methods + class->method_count; method++) {
        Flow *flow = coverage_flow(cases->plan.bench.vm, method);
        if (flow && !(method->access & ACC_BRIDGE)) GC_PUSH(&cases->flows, flow);
    }
}

void find_all_targets(MuliCases *cases) {
    const Bench *bench = &cases->plan.bench;
    const Names *names = names_new(bench->vm, bench->tested);
    VECTOR_EACH (class, &bench->vm->coverage->family) {
        for (Method *method = (*class)->methods; method < (*class)->methods + (*class)->method_count; method++) {
            if (is_callable(names, method) && is_worth_a_test(bench, method))
                GC_PUSH(&cases->targets, target_new(method));
        }
        add_flows(cases, *class);
    }
}

bool find_named_target(MuliCases *cases, char **error) {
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
