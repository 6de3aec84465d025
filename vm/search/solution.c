/* A solution with its text and its bindings. */
#include "vm/search/search.h"
#include "vm/search/text.h"

typedef struct Binding {
    const char *name, *text;
} Binding;

MuliSolution *solution_new(Search *search, Node *node, Value value, char letter, Verdict *verdict) {
    Vm *vm = search->engine->vm;
    MuliSolution *solution = heap_allocate(&vm->heap, sizeof *solution);
    *solution = (MuliSolution){.search = search,
                               .node = node,
                               .value = value,
                               .letter = letter,
                               .condition = vm->condition,
                               .variables = vm->variables};
    *verdict = label_copy(vm, &solution->value, letter, search->reader->context.epoch, &solution->enums);
    return *verdict == VERDICT_CONSISTENT ? solution : NULL;
}

void solution_report(MuliSolution *solution) {
    Search *search = solution->search;
    const MuliListener *listener = &search->engine->options.listener;
    solution->index = search->solution_count++;
    solution->node->flags |= NODE_REPORTED;
    if (listener->solution && !search->is_silent) listener->solution(listener->context, search, solution);
}

Node *muli_solution_node(const MuliSolution *solution) {
    return solution->node;
}

uint64_t muli_solution_index(const MuliSolution *solution) {
    return solution->index;
}

/* What a callback asks for cannot be asked again later, so a pause must not cut it short. */
static bool hold_interrupts(const MuliSolution *solution, bool hold) {
    Run *run = solution->search->engine->run;
    bool before = run->is_uninterruptible;
    run->is_uninterruptible = hold;
    return before;
}

static const char *text_of(const MuliSolution *solution, Value value, char letter) {
    Buffer text = {0};
    bool before = hold_interrupts(solution, true);
    text_of_value(solution->search->engine->vm, &text, value, letter, TEXT_LIMIT);
    hold_interrupts(solution, before);
    const char *copy = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    return copy;
}

const char *muli_solution_text(MuliSolution *solution) {
    if (!solution->text) solution->text = text_of(solution, solution->value, solution->letter);
    return solution->text;
}

size_t muli_solution_binding_count(MuliSolution *solution) {
    return solution->variables ? solution->variables->variable.index + 1 : 0;
}

static const Binding *bindings_of(MuliSolution *solution) {
    if (solution->bindings) return solution->bindings;
    size_t count = muli_solution_binding_count(solution);
    Term **variables = gc_allocate(count * sizeof(Term *));
    for (Term *each = solution->variables; each; each = each->variable.previous) variables[each->variable.index] = each;
    Bits *values = memory_allocate(count * sizeof *values);
    bool before = hold_interrupts(solution, true);
    Verdict verdict = solver_label(solution->search->engine->vm->solver, solution->condition, variables, count, values);
    hold_interrupts(solution, before);
    Binding *bindings = solution->bindings = gc_allocate(count * sizeof *bindings);
    for (size_t i = 0; i < count; i++) {
        const Term *variable = variables[i];
        bindings[i].name = variable->variable.ordinal > 1
                               ? gc_format("%s#%u", variable->variable.name, variable->variable.ordinal)
                               : variable->variable.name;
        bindings[i].text = verdict == VERDICT_CONSISTENT
                               ? text_of(solution, bits_value(values[i], variable->type), type_letter(variable->type))
                               : "undecided";
    }
    free(values);
    return bindings;
}

const char *muli_solution_binding_name(MuliSolution *solution, size_t index) {
    return bindings_of(solution)[index].name;
}

const char *muli_solution_binding_text(MuliSolution *solution, size_t index) {
    return bindings_of(solution)[index].text;
}
