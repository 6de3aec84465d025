#include "vm/merge/schedule.h"

#include "vm/merge/fork.h"
#include "vm/merge/initialiser.h"
#include "vm/merge/join.h"
#include "vm/merge/plan.h"

/* A way that runs this long without an end may be impossible, and in a loop that only then never ends. */
enum { TICKS_BEFORE_DOUBT = 64, MOST_TICKS = 30000 };

/* This many ways with different objects at one junction are worth a question each. */
enum { LEAST_CROWD = 64 };

static Outcome go_back(Vm *vm, MergeErrand errand) {
    merge_go_back(vm, errand);
    return errand == MERGE_GO_ON ? OUTCOME_TICK : SIGNAL_RESUME;
}

/* Ways that cannot be joined multiply, and in a collection with symbolic keys most are impossible. Those that only hold
 * different older objects will soon drop them. */
static void suspect_crowd(Merge *merge, const Ways *ways) {
    if (ways->count < LEAST_CROWD || ways->count < 2 * merge->crowd) return;
    if (ways->items[0]->writes == VECTOR_LAST(ways)->writes) return;
    merge->crowd = ways->count;
    VECTOR_EACH (way, ways) (*way)->is_suspect = true;
}

/* They all pass the junction before any runs on, or the first would meet the others there a round later. */
static void pass_junction(Vm *vm, Rank rank) {
    Merge *merge = merge_of(vm);
    Ways *ways = &merge->joining;
    while (queue_reaches(&merge->waiting, rank)) GC_PUSH(ways, queue_take(&merge->waiting));
    join_ways(vm, ways);
    suspect_crowd(merge, ways);
    VECTOR_EACH (way, ways) {
        (*way)->frames->ip++;
        way_wait(merge, *way, 0);
    }
    ways->count = 0;
}

static Verdict judge(Vm *vm, const Way *way) {
    const Merge *merge = merge_of(vm);
    if (way->is_for_show) return VERDICT_INCONSISTENT;
    if (way->fault && way->fault->array) return VERDICT_CONSISTENT; /* reading ahead is cheaper than asking */
    Condition *condition = way_condition(merge, way);
    return condition == merge->start.condition ? VERDICT_CONSISTENT : solver_check(vm->solver, condition);
}

/* OUTCOME_NONE once the way is settled, and runs or is gone. */
static Outcome resolve_doubt(Vm *vm, Way *way) {
    Merge *merge = merge_of(vm);
    Verdict verdict = judge(vm, way);
    if (verdict == VERDICT_INTERRUPTED) {
        queue_add(&merge->waiting, (Rank){0}, way);
        return go_back(vm, MERGE_GO_ON);
    }
    bool must_know = way->is_in_doubt;
    way->is_in_doubt = way->is_suspect = false;
    if (verdict == VERDICT_INCONSISTENT) {
        merge->crowd -= merge->crowd && !must_know;
        guard_release(way->guard);
        return OUTCOME_NONE;
    }
    if (verdict == VERDICT_UNDECIDED && must_know) {
        way->fault = gc_allocate(sizeof *way->fault);
        *way->fault = (Fault){.frames = way->frames, .outcome = OUTCOME_UNDECIDED};
    }
    merge->fault = way->fault;
    if (way->fault) return go_back(vm, MERGE_FAULT);
    way_enter(vm, way);
    if (way->offer) fork_offered(vm);
    return OUTCOME_NONE;
}

static void stop_at_fault(Vm *vm) {
    Merge *merge = merge_of(vm);
    vm->exception = NULL;
    way_capture(vm);
    way_wait(merge, merge->way, 0);
}

static Outcome run_next(Vm *vm) {
    Merge *merge = merge_of(vm);
    while (!merge->way || merge->way->fault) {
        if (merge->way) stop_at_fault(vm);
        if (!merge->waiting.heap.count) return go_back(vm, MERGE_CONCLUDE);
        Rank rank = queue_first_rank(&merge->waiting);
        if (rank.minor) {
            pass_junction(vm, rank);
            continue;
        }
        Way *way = queue_take(&merge->waiting);
        if (!way->is_in_doubt && !way->is_suspect) way_enter(vm, way);
        Outcome outcome = merge->way ? OUTCOME_NONE : resolve_doubt(vm, way);
        if (outcome) return outcome;
    }
    /* Forks and joins cost fuel, and code without calls or loops would not notice that it is gone. */
    return vm->fuel < 0 ? OUTCOME_TICK : SIGNAL_RESUME;
}

static void arrive(Vm *vm) {
    Merge *merge = merge_of(vm);
    Frame *frame = vm->stack.frame;
    const Junction *junction = frame->ip->data;
    if (junction->hook) frame->ip[1].b = junction->hook->b;
    if (junction->hook || !queue_reaches(&merge->waiting, way_rank(stack_height(&vm->stack), junction->order))) {
        frame->ip++;
        return;
    }
    way_capture(vm);
    way_wait(merge, merge->way, junction->order);
}

/* A debugger is not told: the way may be impossible, and otherwise it throws again as ordinary code. */
static void unwind(Vm *vm) {
    if (merge_of(vm)->way->is_for_show) {
        way_drop(vm);
        return;
    }
    exception_unwind(vm);
    Frame *frame = vm->stack.frame;
    if (!merge_of(vm)->waiting.heap.count) return;
    if (!frame->method->native) frame->ip = plan_handler(vm, frame->method, frame->ip);
    way_capture(vm);
    stack_top(&vm->stack);
}

static void tick(Vm *vm) {
    Merge *merge = merge_of(vm);
    Way *way = merge->way;
    if (++way->ticks > MOST_TICKS)
        way_fault(vm, (Fault){.deed = "bound a loop that has not ended after some 300 million steps"});
    if (way->ticks < TICKS_BEFORE_DOUBT || way->ticks & (way->ticks - 1) || !merge->waiting.heap.count) return;
    way->is_suspect = true;
    way_capture(vm);
    queue_add(&merge->waiting, (Rank){0}, way);
    merge->way = NULL;
    merge_go_back(vm, MERGE_GO_ON);
}

/* What the initialiser of a class of the program does must outlast the merge. */
static void notice_initialiser(Vm *vm) {
    const Frame *frame = vm->stack.frame;
    if (frame->method != vm->initialiser_then_retry) return;
    Class *class = frame->slots[0].pointer;
    if (!class->is_undone || class->state != CLASS_LINKED) return;
    const Merge *merge = merge_of(vm);
    bool is_certain = way_condition(merge, merge->way) == merge->start.condition;
    way_fault(vm, is_certain || initialiser_keeps_to_itself(vm, class) ? (Fault){.class = class}
                                                                       : (Fault){.is_ordinary = true});
}

Outcome schedule_intercept(Vm *vm, Outcome outcome) {
    Merge *merge = merge_of(vm);
    if (vm->permanent_depth || merge->errand || outcome == OUTCOME_NO_MEMORY || outcome == OUTCOME_ERROR)
        return outcome;
    if (!merge->way || merge->way->fault) return run_next(vm);
    switch (outcome) {
    case OUTCOME_HOOK: return outcome;
    case OUTCOME_TICK: tick(vm); return outcome;
    case SIGNAL_RESUME: notice_initialiser(vm); break;
    case SIGNAL_JOIN: arrive(vm); break;
    case SIGNAL_THROW: unwind(vm); break;
    case OUTCOME_CHOICE: fork_way(vm); break;
    case OUTCOME_FAILED: way_fail(vm); break;
    case OUTCOME_INCONSISTENT: way_drop(vm); break;
    case SIGNAL_WORLD: way_fault(vm, (Fault){.deed = "do input or output, or read the clock"}); break;
    case OUTCOME_SEARCH: way_fault(vm, (Fault){.deed = "search"}); break;
    case OUTCOME_EXITED: way_fault(vm, (Fault){.deed = "end the program"}); break;
    default: way_fault(vm, (Fault){.outcome = outcome}); break;
    }
    return run_next(vm);
}
