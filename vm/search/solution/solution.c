#include "vm/search/solution/solution.h"

#include "vm/runtime/free/part.h"
#include "vm/search/losses.h"
#include "vm/search/objective.h"
#include "vm/search/run.h"
#include "vm/search/solution/inputs.h"

MuliSolution *solution_new(Search *search, Node *node, Value value, bool is_thrown, Verdict *verdict) {
    char letter = is_thrown ? 'L' : search->result_letter;
    Vm *vm = search->engine->vm;
    MuliSolution *solution = heap_allocate(&vm->heap, sizeof *solution);
    *solution = (MuliSolution){.search = search,
                               .node = node,
                               .labelled.value = value,
                               .letter = letter,
                               .condition = vm->condition,
                               .variables = vm->variables};
    solution->has_cost = search->objective && !is_thrown && objective_path_cost(search, &solution->cost);
    const Reader *reader = search->engine->machine.reader;
    Surroundings surroundings = {0};
    if (reader->search)
        surroundings = (Surroundings){true, reader->context.state.variables, reader->context.state.condition};
    *verdict = label_copy(vm, &solution->labelled, letter, search->reader->context.epoch, surroundings);
    if (UNLIKELY(vm->signal)) {
        vm->signal = OUTCOME_NONE;
        engine_refuse_memory(search->engine);
        *verdict = VERDICT_INTERRUPTED;
    }
    if (*verdict == VERDICT_CONSISTENT && vm->free && !search->ownership.has_reader) *verdict = inputs_label(solution);
    if (*verdict != VERDICT_CONSISTENT) return NULL;
    if (solution->labelled.is_pinned)
        search_lose_paths_at(
            search, search->site,
            "a solution of this inner search fits only some values of the outer search's variables, so "
            "solutions may be wrong or missing; call Muli.enumerate on those variables first");
    if (reader->search && vm->free && vm->free->intruder == search->ownership.first)
        search_lose_paths_at(
            search, search->site,
            "this inner search is the first to use a part of a free value of the outer search, which will "
            "make that part anew, so solutions may be wrong; read the part before the inner search");
    return solution;
}

bool solution_report(Search *search, MuliSolution *solution) {
    if (solution && solution->has_cost && !objective_improve(search->objective, solution->cost)) return false;
    const MuliListener *listener = &search->engine->options.listener;
    uint64_t index = search->solution_count++;
    if (!solution) return true;
    solution->index = index;
    solution->node->flags |= NODE_REPORTED;
    if (listener->solution && !search->is_silent) listener->solution(listener->context, search, solution);
    return true;
}
