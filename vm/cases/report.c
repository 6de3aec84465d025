#include "vm/cases/report.h"

#include "vm/cases/reasons.h"
#include "vm/search/program/region.h"

const char *method_title(Vm *vm, const Method *method) {
    const char *name = *method->name == '<' ? class_simple_name(method->owner) : method->name;
    return gc_format("%s%s", name, region_parameter_list(vm, method));
}

static bool is_target(Targets targets, const Flow *flow) {
    VECTOR_EACH (target, &targets) {
        if ((*target)->method == flow->method) return true;
    }
    return false;
}

/* "Node", or for an anonymous class "Tree$1". */
static const char *nested_name(const Class *tested, const Class *nested) {
    const char *name = nested->name + strlen(tested->name) + 1;
    return *name <= '9' ? gc_format("%s$%s", class_simple_name(tested), name) : name;
}

static void list_methods(MuliCasesReport *report, const Bench *bench, Targets targets, Flows flows, Trials chosen) {
    VECTOR(MuliMethodReport) rows = {0};
    VECTOR_EACH (each, &flows) {
        const Flow *flow = *each;
        const Class *owner = flow->method->owner;
        if (!flow->edges.count && !is_target(targets, flow)) continue;
        MuliMethodReport row = {method_title(bench->vm, flow->method), flow->edges.count};
        if (owner != bench->tested) row.name = gc_format("%s.%s", nested_name(bench->tested, owner), row.name);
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
        Trials trials = target_trials(*target);
        VECTOR_EACH (trial, &trials) {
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
        VECTOR_EACH (edge, &(*trial)->side_edges) (*edge)->is_covered = true;
    }
    report->test_count = chosen.count;
    list_methods(report, bench, targets, flows, chosen);
    list_branchings(report, flows);
    list_suspects(report, targets);
}
