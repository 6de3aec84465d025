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

static const char *text_of_integer(int64_t number) {
    char digits[LONGEST_INTEGER], *end = digits + sizeof digits;
    const char *first = integer_write_before(end, number);
    return gc_string(first, (size_t)(end - first));
}

const char *solution_text_of(const MuliSolution *solution, Value value, char letter) {
    /* There may be millions of these. */
    if (letter == 'Z' && !is_symbolic(value.first)) return value.first.as_int ? "true" : "false";
    if (letter == 'I' && !is_symbolic(value.first)) return text_of_integer(value.first.as_int);
    Buffer text = {0};
    bool before = solution_hold_interrupts(solution, true);
    text_of_value(solution->search->engine->vm, &text, value, letter, TEXT_LIMIT);
    solution_hold_interrupts(solution, before);
    const char *kept = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    return kept;
}

const char *muli_solution_text(MuliSolution *solution) {
    if (!solution->text) solution->text = solution_text_of(solution, solution->labelled.value, solution->letter);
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
