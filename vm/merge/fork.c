#include "vm/merge/fork.h"

#include "vm/classfile/opcodes.h"
#include "vm/merge/choose.h"
#include "vm/merge/known.h"
#include "vm/merge/plan.h"
#include "vm/merge/table.h"

/* The solver is asked whether a way is still possible after this many tests, and then whenever their number has
 * doubled. Asking at every test would cost a search each time, and going on for a while in vain only costs terms. */
enum { ROUNDS_BEFORE_DOUBT = 8, TESTS_BEFORE_DOUBT = 4096 };

enum { GUARDS_OF_A_LONG_MERGE = 100000 };

typedef struct Alternative {
    Term *test;
    uint32_t number;
    bool is_for_show;
} Alternative;

typedef VECTOR(Alternative) Alternatives;

static void offer(const Merge *merge, Alternatives *alternatives, uint32_t number, Term *test) {
    if (merge_range(merge, test).high) GC_PUSH(alternatives, (Alternative){test, number});
}

static Term *test_of(const Branch *branch, uint32_t alternative) {
    Term *test = term_boolean(true);
    for (const Condition *each = branch_constrain(branch, alternative, NULL); each; each = each->parent)
        test = term_and(choose_relation(each->relation, each->left, each->right), test);
    return test;
}

/* With `array`, all the indexes within it are one alternative. The one that throws comes first, and so runs last. */
static Alternatives of_index(const Merge *merge, const Branch *branch, const Array *array) {
    Alternatives alternatives = {0};
    Term *index = branch->left, *outside = term_boolean(false);
    Range range = merge_range(merge, index), within = range_meet(range, (Range){0, (Wide)branch->count - 2});
    if (range.low < 0) outside = term_relation(RELATION_LESS, index, term_constant(TYPE_INT, 0));
    if (range.high >= branch->count - 1)
        outside = term_or(outside, term_relation(RELATION_GREATER_EQUAL, index, branch->right));
    offer(merge, &alternatives, branch->count - 1, outside);
    if (array && within.low <= within.high) GC_PUSH(&alternatives, (Alternative){term_not(outside), 0});
    for (Wide key = within.low; !array && key <= within.high && alternatives.count <= MOST_WAYS; key++)
        GC_PUSH(&alternatives, (Alternative){test_of(branch, (uint32_t)key), (uint32_t)key});
    return alternatives;
}

/* A branch of no kind is the merge's own, over the values of `left`. Its instruction then starts afresh. */
static Alternatives of_key(const Merge *merge, Term *key) {
    Alternatives alternatives = {0};
    Range range = merge_range(merge, key);
    for (Wide value = range.low; value <= range.high; value++)
        GC_PUSH(&alternatives, (Alternative){term_relation(RELATION_EQUAL, key, term_constant(TYPE_INT, (Bits)value)),
                                             (uint32_t)value});
    return alternatives;
}

static Alternatives alternatives_of(const Merge *merge, const Branch *branch, const Array *array) {
    if (branch->kind == BRANCH_NONE) return of_key(merge, branch->left);
    if (branch->kind == BRANCH_INDEX) return of_index(merge, branch, array);
    Alternatives alternatives = {0};
    for (uint32_t i = 0; i < branch->count; i++) offer(merge, &alternatives, i, test_of(branch, i));
    return alternatives;
}

static void give_key(Guard *guard, const Branch *branch, uint32_t alternative) {
    guard->has_key = branch->kind == BRANCH_NONE || alternative + 1 < branch->count;
    if (guard->has_key)
        guard->key = branch->kind == BRANCH_SWITCH ? branch->table->cases[alternative].key : (int32_t)alternative;
    if (branch->kind != BRANCH_NONE) return;
    guard->known = branch->left;
    guard->fixed = guard;
}

/* `i < n` with a concrete `i` and a bounded `n` ends by the bounds alone. */
static bool counts_to_limit(const Merge *merge, Way *way, const Term *test) {
    if (test->operation < TERM_EQUAL || test->operation > TERM_LESS_EQUAL) return false;
    if (!term_is_constant(test->left) && !term_is_constant(test->right)) return false;
    Term *limit = term_is_constant(test->left) ? test->right : test->left;
    Range range = merge_range(merge, limit);
    bool is_same = way->progress.limit == limit;
    way->progress.limit = limit;
    return is_same && !type_is_floating(limit->type) && range.high - range.low < MOST_TESTS;
}

static bool is_at_loop_test(Vm *vm) {
    const Frame *frame = vm->stack.frame;
    return !frame->method->native && plan_is_loop_test(vm, frame->method, frame->ip);
}

static bool is_round(Vm *vm, Way *way, const Branch *branch, const Term *test) {
    uint32_t height = stack_height(&vm->stack);
    bool is_higher = height > way->progress.height;
    if (is_higher) way->progress.height = height;
    if (branch->kind == BRANCH_ENUMERATE) return true;
    return is_at_loop_test(vm) ? !counts_to_limit(merge_of(vm), way, test) : is_higher;
}

static bool has_doubled(uint32_t count, uint32_t first) {
    return count >= first && !(count & (count - 1));
}

static void refuse_loop(Vm *vm, const char *loop, int most, const char *unit) {
    way_fault(vm, (Fault){.deed = gc_format("bound %s that may go on for more than %d %s", loop, most, unit)});
}

/* False if the way has to wait for the solver first. */
static bool may_go_further(Vm *vm, Way *way, const Branch *branch, const Term *test) {
    Progress *progress = &way->progress;
    way->is_in_doubt = is_round(vm, way, branch, test) ? has_doubled(++progress->rounds, ROUNDS_BEFORE_DOUBT)
                                                       : has_doubled(++progress->tests, TESTS_BEFORE_DOUBT);
    if (progress->rounds > MOST_ROUNDS) refuse_loop(vm, "a loop or a recursion", MOST_ROUNDS, "rounds");
    if (progress->tests > MOST_TESTS) refuse_loop(vm, "a loop", MOST_TESTS, "tests");
    return !way->is_in_doubt;
}

/* Bounds can keep a loop going for ever too, as in `while (x % 4 != 7)`. */
static void count_steady_round(Vm *vm, Way *way, bool is_steady) {
    const Frame *frame = vm->stack.frame;
    if (!is_at_loop_test(vm)) return;
    way->steady_rounds = is_steady && way->steady_test == frame->ip ? way->steady_rounds + 1 : 0;
    way->steady_test = frame->ip;
    if (way->steady_rounds > MOST_STEADY_ROUNDS) refuse_loop(vm, "a loop", MOST_STEADY_ROUNDS, "rounds");
}

static void split(Vm *vm, const Branch *branch, const Alternatives *alternatives, bool has_keys) {
    Merge *merge = merge_of(vm);
    Way *way = merge->way;
    Guard *fork = way->guard;
    bool was_for_show = way->is_for_show;
    if (!merge->waiting.heap.count) way->writes = NULL;
    way_capture(vm);
    fork->index = has_keys ? branch->left : NULL;
    fork->alternatives = (uint32_t)alternatives->count;
    fork->holders--;
    VECTOR_EACH (alternative, alternatives) {
        bool is_last = alternative == &VECTOR_LAST(alternatives);
        Way *child = is_last ? way : memcpy(heap_allocate(&vm->heap, sizeof *way), way, sizeof *way);
        child->decision = (Decision){branch->kind, alternative->number, branch};
        child->guard = guard_new(fork, alternative->test, ++merge->guards);
        child->is_for_show = was_for_show || alternative->is_for_show;
        if (has_keys) give_key(child->guard, branch, alternative->number);
        child->guard->known_height = way->frames->height;
        if (!is_last) way_wait(merge, child, 0);
    }
    vm->fuel -= (int32_t)alternatives->count;
    /* A long merge leaves much garbage beside terms that each collection has to mark. */
    if (merge->guards > GUARDS_OF_A_LONG_MERGE) heap_expect_trees();
    way_enter(vm, way);
}

static void add_for_show(Vm *vm, const Branch *branch, Alternatives *alternatives) {
    Merge *merge = merge_of(vm);
    if (alternatives->count != 1 || branch->kind != BRANCH_IF || !merge->spare_ways || is_at_loop_test(vm) ||
        vm->stack.frame->method->owner->origin != ORIGIN_PROGRAM || term_is_constant(alternatives->items[0].test))
        return;
    uint32_t possible = alternatives->items[0].number;
    merge->spare_ways--;
    alternatives->count = 0;
    for (uint32_t i = 0; i < 2; i++) GC_PUSH(alternatives, (Alternative){test_of(branch, i), i, i != possible});
}

static void take(Vm *vm, const Branch *branch, bool has_waited) {
    Merge *merge = merge_of(vm);
    Way *way = merge->way;
    Array *array = branch->kind == BRANCH_INDEX ? table_accessed(vm) : NULL;
    Alternatives alternatives = alternatives_of(merge, branch, array);
    add_for_show(vm, branch, &alternatives);
    if (!alternatives.count || (way->is_for_show && is_at_loop_test(vm))) {
        way_drop(vm);
        return;
    }
    uint32_t own = VECTOR_LAST(&alternatives).number;
    vm->decision = (Decision){branch->kind, own, branch};
    count_steady_round(vm, way, alternatives.count == 1);
    if (alternatives.count > 1) {
        Progress before = way->progress;
        if (merge->waiting.heap.count + alternatives.count > MOST_WAYS + way->progress.tests + way->progress.rounds)
            way_fault(vm,
                      (Fault){.deed = gc_format("follow more than %d ways that hold different objects", MOST_WAYS)});
        if (way->fault || (!has_waited && !may_go_further(vm, way, branch, alternatives.items[0].test))) {
            way->offer = branch;
            way_capture(vm);
            way_wait(merge, way, 0);
            return;
        }
        way->guard->progress = before;
        split(vm, branch, &alternatives,
              !array && (branch->kind == BRANCH_INDEX || branch->kind == BRANCH_SWITCH || branch->kind == BRANCH_NONE));
    }
    if (!array || own == branch->count - 1) return;
    vm->decision.kind = BRANCH_NONE;
    table_access(vm, array, branch->left);
}

static bool looks_into_hash_table(const Vm *vm) {
    const Class *owner = vm->stack.frame->method->owner;
    return vm->branch.kind == BRANCH_INDEX && owner->origin == ORIGIN_JDK && !table_accessed(vm) &&
           (strstr(owner->name, "Hash") || strstr(owner->name, "ImmutableCollections"));
}

void fork_way(Vm *vm) {
    const Merge *merge = merge_of(vm);
    Frame *frame = vm->stack.frame;
    Branch *branch = memcpy(heap_allocate(&vm->heap, sizeof *branch), &vm->branch, sizeof *branch);
    branch->left = known_term(merge->way->guard, branch->left);
    if (branch->kind == BRANCH_IF || branch->kind == BRANCH_COMPARE)
        branch->right = known_term(merge->way->guard, branch->right);
    if (branch->kind == BRANCH_COMPARE && !frame->method->native) {
        frame->slots[frame->ip++->c] = value_of_term(choose_order(branch->left, branch->right), TYPE_INT).first;
        return;
    }
    Term *key = looks_into_hash_table(vm) ? known_next_key(merge, branch->left) : NULL;
    if (key) *branch = (Branch){.kind = BRANCH_NONE, .left = key};
    take(vm, branch, false);
}

void fork_offered(Vm *vm) {
    Way *way = merge_of(vm)->way;
    const Branch *branch = way->offer;
    way->offer = NULL;
    take(vm, branch, true);
}
