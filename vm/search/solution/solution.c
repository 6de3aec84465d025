#include "vm/search/solution/solution.h"

#include "vm/search/losses.h"
#include "vm/search/objective.h"
#include "vm/search/run.h"
#include "vm/search/solution/inputs.h"
#include "vm/search/solution/text.h"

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

bool muli_solution_cost(const MuliSolution *solution, int64_t *cost) {
    if (solution->has_cost) *cost = solution->cost;
    return solution->has_cost;
}

Node *muli_solution_node(const MuliSolution *solution) {
    return solution->node;
}

uint64_t muli_solution_index(const MuliSolution *solution) {
    return solution->index;
}

bool solution_hold_interrupts(const MuliSolution *solution, bool hold) {
    Run *run = solution->search->engine->run;
    bool before = run->is_uninterruptible;
    run->is_uninterruptible = hold;
    return before;
}

void solution_add_text(const MuliSolution *solution, Buffer *out, Value value, char letter) {
    bool before = solution_hold_interrupts(solution, true);
    text_of_value(solution->search->engine->vm, out, value, letter, TEXT_LIMIT);
    solution_hold_interrupts(solution, before);
}

const char *muli_solution_text(MuliSolution *solution) {
    if (solution->text) return solution->text;
    Buffer text = {0};
    solution_add_text(solution, &text, solution->labelled.value, solution->letter);
    solution->text = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    return solution->text;
}
