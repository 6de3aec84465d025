#include "vm/search/solution/solution.h"

#include "vm/search/losses.h"
#include "vm/search/objective.h"
#include "vm/search/run.h"
#include "vm/search/solution/text.h"

enum { USUAL_BINDING_LENGTH = 16 };

typedef struct Binding {
    uint32_t name, text; /* offsets into MuliSolution.binding_texts */
} Binding;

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

/* What a callback asks for cannot be asked again later, so a pause must not cut it short. */
static bool hold_interrupts(const MuliSolution *solution, bool hold) {
    Run *run = solution->search->engine->run;
    bool before = run->is_uninterruptible;
    run->is_uninterruptible = hold;
    return before;
}

static void add_text(const MuliSolution *solution, Buffer *out, Value value, char letter) {
    bool before = hold_interrupts(solution, true);
    text_of_value(solution->search->engine->vm, out, value, letter, TEXT_LIMIT);
    hold_interrupts(solution, before);
}

const char *muli_solution_text(MuliSolution *solution) {
    if (solution->text) return solution->text;
    Buffer text = {0};
    add_text(solution, &text, solution->labelled.value, solution->letter);
    solution->text = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    return solution->text;
}

size_t muli_solution_binding_count(MuliSolution *solution) {
    return solution->variables ? solution->variables->variable.index + 1 : 0;
}

/* All names and texts go into one string, each with its NUL. */
static void bind(MuliSolution *solution) {
    size_t count = muli_solution_binding_count(solution);
    Vm *vm = solution->search->engine->vm;
    Term **variables = heap_allocate(&vm->heap, count * sizeof(Term *));
    for (Term *each = solution->variables; each; each = each->variable.previous) variables[each->variable.index] = each;
    Bits *values = memory_resize(NULL, count * sizeof *values);
    bool before = hold_interrupts(solution, true);
    Verdict verdict = solver_label(vm->solver, solution->condition, variables, count, values);
    hold_interrupts(solution, before);
    Binding *bindings = solution->bindings = heap_allocate(&vm->heap, count * sizeof *bindings);
    Buffer texts = {0};
    buffer_grow(&texts, count * USUAL_BINDING_LENGTH);
    for (size_t i = 0; i < count; i++) {
        PrimitiveType type = variables[i]->type;
        bindings[i].name = (uint32_t)texts.length;
        variable_format(&texts, variables[i]);
        buffer_add_char(&texts, '\0');
        bindings[i].text = (uint32_t)texts.length;
        if (verdict == VERDICT_CONSISTENT)
            add_text(solution, &texts, bits_value(values[i], type), type_letter(type));
        else
            buffer_add(&texts, "undecided");
        buffer_add_char(&texts, '\0');
    }
    solution->binding_texts = gc_string(texts.data, texts.length);
    buffer_free(&texts);
    free(values);
}

const char *muli_solution_binding_name(MuliSolution *solution, size_t index) {
    if (!solution->bindings) bind(solution);
    return solution->binding_texts + solution->bindings[index].name;
}

const char *muli_solution_binding_text(MuliSolution *solution, size_t index) {
    if (!solution->bindings) bind(solution);
    return solution->binding_texts + solution->bindings[index].text;
}
