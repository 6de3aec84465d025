#include "vm/search/references.h"

#include "vm/runtime/free/collections.h"
#include "vm/runtime/free/make.h"
#include "vm/runtime/trial.h"
#include "vm/search/clock.h"
#include "vm/search/losses.h"
#include "vm/search/run.h"

/* How many parts one path makes, and how long it takes, before a depth-first search seems endless. */
enum { SUSPICIOUSLY_MANY = 1000, PATIENT_SECONDS = 2 };

static Condition *with_bounded_lengths(const Vm *vm, Condition *condition) {
    if (!vm->free || !vm->options.has_max_length) return condition;
    Term *most = term_constant(TYPE_INT, vm->options.max_length);
    for (const Chain *length = vm->free->lengths.pointer; length; length = length->earlier)
        condition = condition_extend(condition, RELATION_LESS_EQUAL, length->item, most);
    return condition;
}

static void note_cut(Search *search) {
    search_lose_paths_at(search, (Site){0},
                         gc_format("--max-length %u has cut paths off, so solutions may be missing",
                                   search->engine->vm->options.max_length));
}

static Verdict bound_lengths(Search *search, bool is_solution) {
    Vm *vm = search->engine->vm;
    Condition *bounded = with_bounded_lengths(vm, vm->condition);
    Verdict verdict = solver_check(vm->solver, bounded);
    if (verdict == VERDICT_CONSISTENT && is_solution) vm->condition = bounded;
    if (verdict == VERDICT_INCONSISTENT) note_cut(search);
    return verdict;
}

Verdict references_improve(Search *search, Condition *condition, Term *cost, bool is_maximum, Bits *value) {
    Vm *vm = search->engine->vm;
    Condition *bounded = with_bounded_lengths(vm, condition);
    Verdict verdict = solver_improve(vm->solver, bounded, cost, is_maximum, value);
    if (verdict != VERDICT_INCONSISTENT || bounded == condition) return verdict;
    Verdict unbounded = solver_check(vm->solver, condition);
    if (unbounded == VERDICT_CONSISTENT) note_cut(search);
    return unbounded == VERDICT_CONSISTENT ? verdict : unbounded;
}

static bool is_left_to_fill(const Search *search, const Part *part) {
    return !part->made_in && (!search->parent || object_is_own(search->engine->vm, (const Object *)part));
}

bool references_make_tables(const Search *search) {
    Vm *vm = search->engine->vm;
    for (const Chain *table = vm->free ? vm->free->tables.pointer : NULL; table; table = table->earlier) {
        if (is_left_to_fill(search, table->item)) return part_load(vm, &(Slot){.pointer = table->item});
    }
    return true;
}

/* The path has only constrained the size, so any contents of that size will do. */
static Verdict fill_table(Vm *vm, Part *part) {
    Condition *empty =
        condition_extend(vm->condition, RELATION_EQUAL, table_size(part->table), term_constant(TYPE_INT, 0));
    Verdict verdict = solver_check(vm->solver, empty);
    if (verdict == VERDICT_CONSISTENT) vm->condition = empty;
    return verdict == VERDICT_INCONSISTENT ? trial_find(vm, part_maker(vm), &(Slot){.pointer = part}) : verdict;
}

/* Filling one can make further ones. */
static Verdict fill_tables(const Search *search) {
    Vm *vm = search->engine->vm;
    Verdict verdict = VERDICT_CONSISTENT;
    for (const Chain *done = NULL, *newest; (newest = vm->free->tables.pointer) != done; done = newest) {
        for (const Chain *table = newest; table != done && verdict == VERDICT_CONSISTENT; table = table->earlier) {
            Part *part = table->item;
            if (is_left_to_fill(search, part)) verdict = fill_table(vm, part);
        }
    }
    return verdict;
}

Verdict references_conclude(Search *search, bool is_solution) {
    MuliVm *engine = search->engine;
    Vm *vm = engine->vm;
    if (vm->free->made > SUSPICIOUSLY_MANY && !engine->losses->has_advised &&
        clock_seconds(engine->clock) > PATIENT_SECONDS && *engine_advice(engine)) {
        engine->losses->has_advised = true;
        search_warn(search, (Site){0},
                    gc_format("one path has used more than %d parts of free values.%s", SUSPICIOUSLY_MANY,
                              engine_advice(engine)));
    }
    Verdict verdict = vm->options.has_max_length && vm->free->lengths.pointer ? bound_lengths(search, is_solution)
                                                                              : VERDICT_CONSISTENT;
    return verdict == VERDICT_CONSISTENT && is_solution ? fill_tables(search) : verdict;
}

void references_report(Search *search) {
    for (const Attempts *attempts; !search->is_silent && (attempts = next_unmakeable(search->engine->vm));)
        search_warn(search, search->site,
                    gc_format("no %s could be made, since making one always threw; the first time %s",
                              class_java_name(attempts->class), attempts->thrown));
}
