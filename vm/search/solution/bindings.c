/* The values of a solution's variables. One solution mostly shares its first variables, and the constraints that fix
 * them, with the one before, so each search keeps its latest bindings and works out only what has changed. */
#include "vm/search/solution/solution.h"

typedef struct Binding {
    const char *name, *text; /* NULL until they are asked for */
    uint32_t fixed_by;       /* the length of the condition whose newest constraint leaves it one value, or 0 */
} Binding;

typedef struct Bindings {
    const MuliSolution *solution, *before;
    size_t unchanged; /* how many from the first on are as in `before` */
    Verdict verdict;
    VECTOR(Term *) variables;
    VECTOR(Bits) values, labels;
    VECTOR(Binding) all;
} Bindings;

size_t muli_solution_binding_count(MuliSolution *solution) {
    return solution->variables ? solution->variables->variable.index + 1 : 0;
}

static bool is_among(const Bindings *bindings, const Term *variable) {
    uint32_t index = variable->variable.index;
    return index < bindings->variables.count && bindings->variables.items[index] == variable;
}

static bool is_namesake(const Term *one, const Term *other) {
    return one->variable.ordinal == other->variable.ordinal && one->type == other->type &&
           (one->variable.name == other->variable.name || strcmp(one->variable.name, other->variable.name) == 0);
}

/* Paths mostly declare the same variables again after they part, and then the texts still hold. */
static void replace_variable(Bindings *bindings, Term *variable) {
    uint32_t index = variable->variable.index;
    const Term *before = bindings->variables.items[index];
    if (!before || !is_namesake(before, variable)) bindings->all.items[index] = (Binding){0};
    bindings->all.items[index].fixed_by = 0;
    bindings->variables.items[index] = variable;
}

static void adopt_variables(Bindings *bindings, Term *newest, size_t count) {
    while (bindings->all.count < count) {
        GC_PUSH(&bindings->variables, NULL);
        GC_PUSH(&bindings->values, 0);
        GC_PUSH(&bindings->all, (Binding){0});
    }
    bindings->variables.count = bindings->values.count = bindings->all.count = count;
    for (; newest && !is_among(bindings, newest); newest = newest->variable.previous)
        replace_variable(bindings, newest);
    bindings->unchanged = newest ? newest->variable.index + 1 : 0;
}

static void set_value(Bindings *bindings, size_t index, Bits value) {
    if (bindings->values.items[index] == value) return;
    bindings->values.items[index] = value;
    bindings->all.items[index].text = NULL;
    if (index < bindings->unchanged) bindings->unchanged = index;
}

/* Whether it gives a variable its value that had none. */
static bool note_if_fixing(Bindings *bindings, const Condition *constraint) {
    const Term *left = constraint->left, *right = constraint->right;
    if (constraint->relation > RELATION_NOT_EQUAL || left->operation != TERM_VARIABLE ||
        right->operation != TERM_CONSTANT || !is_among(bindings, left))
        return false;
    bool is_equal = constraint->relation == RELATION_EQUAL;
    Binding *binding = &bindings->all.items[left->variable.index];
    if (binding->fixed_by || (!is_equal && !(left->is_boolean && right->is_boolean))) return false;
    binding->fixed_by = constraint->length;
    set_value(bindings, left->variable.index, is_equal ? right->constant : !right->constant);
    return true;
}

static const Condition *shared_part(const Condition *one, const Condition *other) {
    while (one != other) {
        if (condition_length(one) >= condition_length(other))
            one = one->parent;
        else
            other = other->parent;
    }
    return one;
}

/* Whether the constraints give every variable its value in so many words, so that the solver need not be asked. */
static bool read_values(Bindings *bindings, const Condition *condition) {
    const Condition *shared = shared_part(condition, bindings->before ? bindings->before->condition : NULL);
    uint32_t shared_length = condition_length(shared);
    size_t open = 0;
    for (Binding *binding = bindings->all.items, *end = binding + bindings->all.count; binding < end; binding++) {
        if (binding->fixed_by && binding->fixed_by <= shared_length) continue;
        binding->fixed_by = 0;
        open++;
    }
    for (; condition != shared; condition = condition->parent) open -= note_if_fixing(bindings, condition);
    return !open;
}

static Verdict ask_for_values(Bindings *bindings, const MuliSolution *solution) {
    size_t count = bindings->all.count;
    while (bindings->labels.count < count) GC_PUSH(&bindings->labels, 0);
    bool before = solution_hold_interrupts(solution, true);
    Verdict verdict = solver_label(solution->search->engine->vm->solver, solution->condition, bindings->variables.items,
                                   count, bindings->labels.items);
    solution_hold_interrupts(solution, before);
    for (size_t i = 0; verdict == VERDICT_CONSISTENT && i < count; i++)
        set_value(bindings, i, bindings->labels.items[i]);
    return verdict;
}

static void bind(Bindings *bindings, MuliSolution *solution) {
    bindings->before = bindings->solution;
    bindings->solution = solution;
    adopt_variables(bindings, solution->variables, muli_solution_binding_count(solution));
    Verdict verdict =
        read_values(bindings, solution->condition) ? VERDICT_CONSISTENT : ask_for_values(bindings, solution);
    if (verdict != bindings->verdict) bindings->unchanged = 0;
    bindings->verdict = verdict;
}

static inline Bindings *bindings_of(MuliSolution *solution) {
    Search *search = solution->search;
    if (!search->bindings) search->bindings = gc_allocate(sizeof *search->bindings);
    if (search->bindings->solution != solution) bind(search->bindings, solution);
    return search->bindings;
}

const char *muli_solution_binding_name(MuliSolution *solution, size_t index) {
    Bindings *bindings = bindings_of(solution);
    Binding *binding = &bindings->all.items[index];
    if (binding->name) return binding->name;
    Buffer name = {0};
    variable_format(&name, bindings->variables.items[index]);
    binding->name = gc_string(name.data, name.length);
    buffer_free(&name);
    return binding->name;
}

const char *muli_solution_binding_text(MuliSolution *solution, size_t index) {
    Bindings *bindings = bindings_of(solution);
    Binding *binding = &bindings->all.items[index];
    if (bindings->verdict != VERDICT_CONSISTENT) return "undecided";
    if (binding->text) return binding->text;
    PrimitiveType type = bindings->variables.items[index]->type;
    Value value = bits_value(bindings->values.items[index], type);
    return binding->text = solution_text_of(solution, value, type_letter(type));
}

size_t muli_solution_unchanged_bindings(MuliSolution *solution) {
    const Bindings *bindings = bindings_of(solution);
    const MuliSolution *before = bindings->before;
    bool follows = before && before->search == solution->search && before->node->flags & NODE_REPORTED &&
                   before->index + 1 == solution->index;
    return follows ? bindings->unchanged : 0;
}
