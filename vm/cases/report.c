#include "vm/cases/report.h"

#include "vm/classfile/descriptor.h"
#include "vm/coverage/reach.h"

const char *method_title(Vm *vm, const Method *method) {
    const char *name = *method->name == '<' ? class_simple_name(method->owner) : method->name;
    return gc_format("%s%s", name, region_parameter_list(vm, method));
}

static bool may_call(Vm *vm, const Target *target, const Flow *flow) {
    Flow *own = coverage_flow(vm, target->method);
    reach_find_closure(vm, own);
    VECTOR_EACH (callee, &own->closure) {
        if (*callee == flow) return true;
    }
    return false;
}

static Flaw flaw_at(const Trial *trial, const Flow *flow, bool has_no_test) {
    if (has_no_test && trial->method == flow->method) return trial->flaw;
    VECTOR_EACH (edge, &trial->edges) {
        if ((*edge)->flow == flow && !(*edge)->is_covered) return trial->flaw;
    }
    return FLAW_NONE;
}

/* A search that fell short says most, and that of the method itself before those of its callers. */
static bool blame_search(MuliMethodReport *row, const Target *target) {
    if (target->is_exhausted || (target->is_finished && !target->reason)) return false;
    row->reason = target->reason ? target->reason : "budget";
    row->detail = target->detail;
    return true;
}

static void find_reason(MuliMethodReport *row, Vm *vm, Targets targets, const Flow *flow) {
    static const char *const words[] = {[FLAW_UNWRITABLE] = "input cannot be written",
                                        [FLAW_SILENT] = "nothing to assert",
                                        [FLAW_ASSERTION] = "failed assertion",
                                        [FLAW_MACHINE] = "depends on the machine",
                                        [FLAW_ORDER] = "depends on other tests"};
    Flaw worst = FLAW_NONE;
    const Target *own = NULL, *caller = NULL, *short_caller = NULL;
    bool is_proved = true;
    VECTOR_EACH (each, &targets) {
        const Target *target = *each;
        VECTOR_EACH (trial, &target->trials) {
            if (flaw_at(*trial, flow, !row->tests) > worst) worst = flaw_at(*trial, flow, !row->tests);
        }
        if (target->method == flow->method) own = target;
        if (!may_call(vm, target, flow)) continue;
        caller = target;
        is_proved &= target->is_exhausted && !target->has_unwritable;
        if (!short_caller && blame_search(&(MuliMethodReport){0}, target)) short_caller = target;
    }
    if (own) is_proved = own->is_exhausted && !own->has_unwritable;
    if (worst)
        row->reason = words[worst];
    else if (!caller)
        row->reason = "not called";
    else if (!(own ? blame_search(row, own) : short_caller && blame_search(row, short_caller)))
        row->reason = !is_proved                            ? words[FLAW_UNWRITABLE]
                      : caller->method->access & ACC_STATIC ? "unreachable"
                                                            : "unreachable from a new object";
}

static bool is_target(Targets targets, const Flow *flow) {
    VECTOR_EACH (target, &targets) {
        if ((*target)->method == flow->method) return true;
    }
    return false;
}

static void list_methods(MuliCasesReport *report, const Bench *bench, Targets targets, Flows flows, Trials chosen) {
    VECTOR(MuliMethodReport) rows = {0};
    VECTOR_EACH (each, &flows) {
        const Flow *flow = *each;
        const Class *owner = flow->method->owner;
        if (!flow->edges.count && !is_target(targets, flow)) continue;
        MuliMethodReport row = {method_title(bench->vm, flow->method), flow->edges.count};
        if (owner != bench->tested)
            row.name = gc_format("%s.%s", owner->name + strlen(bench->tested->name) + 1, row.name);
        VECTOR_EACH (edge, &flow->edges) row.covered += edge->is_covered;
        VECTOR_EACH (trial, &chosen) row.tests += (*trial)->method == flow->method;
        if (row.covered < row.branches || (!row.tests && is_target(targets, flow)))
            find_reason(&row, bench->vm, targets, flow);
        GC_PUSH(&rows, row);
    }
    report->methods = rows.items;
    report->method_count = rows.count;
}

static void list_branchings(MuliCasesReport *report, Flows flows) {
    VECTOR(MuliBranching) all = {0};
    VECTOR_EACH (flow, &flows) {
        VECTOR_EACH (edge, &(*flow)->edges) {
            if (edge == (*flow)->edges.items || edge[-1].pc != edge->pc) {
                GC_PUSH(&all, (MuliBranching){0});
                site_location((Site){(*flow)->method, edge->pc}, &VECTOR_LAST(&all).location);
            }
            VECTOR_LAST(&all).branches++;
            VECTOR_LAST(&all).covered += edge->is_covered;
        }
    }
    report->branchings = all.items;
    report->branching_count = all.count;
}

/* A null that the caller passed is the least likely to be the method's fault. */
static int rank_of(const Trial *trial) {
    return trial->flaw == FLAW_ASSERTION ? 0 : strcmp(trial->outcome, "java/lang/NullPointerException") == 0 ? 2 : 1;
}

static bool is_same_fault(const Trial *one, const Trial *other) {
    const MuliLocation *here = &one->suspect.location, *there = &other->suspect.location;
    return one->outcome == other->outcome && here->line == there->line && here->class_name == there->class_name;
}

/* Each exception once for each line, with its shortest call. */
static void list_suspects(MuliCasesReport *report, Targets targets) {
    enum { RANKS = 3 };
    Trials found = {0};
    VECTOR_EACH (target, &targets) {
        VECTOR_EACH (trial, &(*target)->trials) {
            if (!(*trial)->suspect.exception) continue;
            size_t i = 0;
            while (i < found.count && !is_same_fault(found.items[i], *trial)) i++;
            if (i == found.count) GC_PUSH(&found, *trial);
            if (strlen((*trial)->suspect.call) < strlen(found.items[i]->suspect.call)) found.items[i] = *trial;
        }
    }
    VECTOR(MuliSuspect) suspects = {0};
    for (int rank = 0; rank < RANKS; rank++) {
        VECTOR_EACH (trial, &found) {
            if (rank_of(*trial) == rank) GC_PUSH(&suspects, (*trial)->suspect);
        }
    }
    report->suspects = suspects.items;
    report->suspect_count = suspects.count;
}

void report_write(MuliCasesReport *report, const Bench *bench, Targets targets, Flows flows, Trials chosen) {
    VECTOR_EACH (flow, &flows) {
        VECTOR_EACH (edge, &(*flow)->edges) edge->is_covered = false;
    }
    VECTOR_EACH (trial, &chosen) {
        VECTOR_EACH (edge, &(*trial)->edges) (*edge)->is_covered = true;
    }
    report->test_count = chosen.count;
    list_methods(report, bench, targets, flows, chosen);
    list_branchings(report, flows);
    list_suspects(report, targets);
}
