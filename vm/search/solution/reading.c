/* Reading a solution that has been made. */
#include "vm/search/run.h"
#include "vm/search/solution/solution.h"
#include "vm/search/solution/text.h"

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
