#include "vm/cases/reasons.h"

#include "vm/classfile/descriptor.h"
#include "vm/coverage/reach.h"
#include "vm/runtime/free/call.h"
#include "vm/runtime/free/catalogue.h"

static const char *const FLAWS[] = {
    [FLAW_UNWRITABLE] = "input cannot be written", [FLAW_SILENT] = "nothing to assert",
    [FLAW_ASSERTION] = "failed assertion",         [FLAW_MACHINE] = "depends on the machine",
    [FLAW_ORDER] = "depends on other tests",       [FLAW_MULI] = "uses free variables or a search, which java lacks"};

/* What the searches of one method say about a branch that they have not reached, from the strongest claim down. */
typedef enum Finding {
    FINDING_NONE,
    FINDING_UNREACHABLE,
    FINDING_NOT_WHEN_NEW,
    FINDING_NOT_AS_TRIED,
    FINDING_UNWRITABLE,
    FINDING_CUT_SHORT
} Finding;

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

/* Whether a search stands for every value of the type. */
static bool is_searched_whole(Vm *vm, const char *descriptor) {
    descriptor += strspn(descriptor, "[");
    if (*descriptor != 'L') return true;
    const Class *class = class_of_descriptor(vm, descriptor);
    vm->signal = OUTCOME_NONE;
    Shape shape = class ? shape_of(vm, class) : SHAPE_OBJECT;
    return class == vm->known.string || shape == SHAPE_BOX || shape == SHAPE_ENUM;
}

static bool has_tried_all_inputs(Vm *vm, const Target *target) {
    for (const char *type = target->method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        if (!is_searched_whole(vm, type)) return false;
    }
    return !target->plain.has_sampled && !target->plain.misses_identity && !vm->options.forbids_null &&
           !vm->options.exclude_overflow;
}

static Finding finding_of(Vm *vm, const Target *target) {
    const Exploration *plain = &target->plain;
    bool is_cut_short = !plain->is_finished || (plain->reason && !plain->is_exhausted);
    if (is_cut_short || (target->wide.nodes && !target->wide.is_finished)) return FINDING_CUT_SHORT;
    if (!plain->is_exhausted || plain->has_unwritable) return FINDING_UNWRITABLE;
    if (!has_tried_all_inputs(vm, target)) return FINDING_NOT_AS_TRIED;
    return !method_has_receiver(target->method) ? FINDING_UNREACHABLE : FINDING_NOT_WHEN_NEW;
}

static void state_finding(MuliMethodReport *row, Finding finding, const Target *target) {
    static const char *const words[] = {"not called", "unreachable", "unreachable from a new object",
                                        "unreachable with the inputs tried"};
    if (finding == FINDING_CUT_SHORT) {
        row->reason = target->plain.reason ? target->plain.reason : "budget";
        row->detail = target->plain.detail;
    } else {
        row->reason = finding == FINDING_UNWRITABLE ? FLAWS[FLAW_UNWRITABLE] : words[finding];
        if (finding == FINDING_NOT_WHEN_NEW && target->wide.nodes)
            row->detail = "nor after the sequences of calls that were tried";
    }
}

/* The method's own search says most. Without one, a claim holds only as far as it does for every caller. A
 * lambda that has never run may be for its maker's caller to run. */
void find_reason(MuliMethodReport *row, Vm *vm, Targets targets, const Flow *flow) {
    Flaw worst = FLAW_NONE;
    Finding weakest = FINDING_NONE;
    const Target *own = NULL, *caller = NULL;
    VECTOR_EACH (target, &targets) {
        Trials trials = target_trials(*target);
        VECTOR_EACH (trial, &trials) {
            Flaw flaw = flaw_at(*trial, flow, !row->tests);
            if (flaw > worst) worst = flaw;
        }
        if ((*target)->method == flow->method) own = *target;
        Finding finding = may_call(vm, *target, flow) ? finding_of(vm, *target) : FINDING_NONE;
        if (finding > weakest) weakest = finding, caller = *target;
    }
    if (worst)
        row->reason = FLAWS[worst];
    else if (own ||
             (caller && (row->covered || !(flow->method->access & ACC_SYNTHETIC) || weakest == FINDING_CUT_SHORT)))
        state_finding(row, own ? finding_of(vm, own) : weakest, own ? own : caller);
    else
        row->reason = "not called";
}
