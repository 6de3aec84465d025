#include "vm/explain/names.h"

#include "vm/classfile/descriptor.h"
#include "vm/explain/scan.h"
#include "vm/search/solution/solution.h"
#include "vm/solver/table.h"

enum {
    MOST_CREDIT = 1 << 18,
    LEAST_CREDIT = 1 << 10,
    CREDIT_PER_NODE = 8,
    STEPS_FOR_A_PERSON = 1 << 20,
    CREDIT_PER_QUESTION = 256,
    EAGER_REQUESTS = 4,
    EAGER_MISSES = 32,
};

static Naming *naming_of(MuliVm *engine) {
    if (engine->naming) return engine->naming;
    Naming *naming = engine->naming = gc_allocate(sizeof *naming);
    naming->credit = MOST_CREDIT;
    naming->oldest_renamed = UINT32_MAX;
    return naming;
}

static bool has_credit(Naming *naming) {
    naming->credit = naming->credit < MOST_CREDIT ? naming->credit + CREDIT_PER_NODE : MOST_CREDIT;
    return naming->credit >= LEAST_CREDIT;
}

typedef struct Asker {
    const Frozen *frames;
    const Method *method;
} Asker;

/* The first few times, and then ever more rarely. */
static bool is_due(uint32_t count, uint32_t eager) {
    return count <= eager || !(count & (count - 1));
}

/* One that was not found several times is asked for ever more rarely, until the program has moved on. */
static bool wants_name(void *context, Term *variable) {
    const Asker *asker = context;
    if (!name_is_stale(variable, asker->frames)) return false;
    Alias *alias = alias_for(variable);
    alias->requests = alias->asker == asker->method ? alias->requests + 1 : 1;
    alias->asker = asker->method;
    return is_due(alias->requests, EAGER_REQUESTS);
}

/* A range check right after a declaration never finds a name, and must not use up the credit of the places that do. */
static void scan_on_credit(Vm *vm, Naming *naming, ScanRoots roots, uint32_t *misses) {
    naming->credit = scan_for_names(vm, naming, roots, naming->credit);
    if (naming->renamed_in == naming->scans) *misses = 0;
}

static uint32_t *misses_at(Naming *naming, const Frozen *frames, bool is_solution) {
    uint64_t key = is_solution;
    /* Not by addresses, so that every run gives the same names. */
    for (int i = 0; frames && i < 2; i++, frames = frames->caller)
        key = hash_mix(hash_mix(key, frames->method->code ? frames->method->code->length : 0), frames->ip->pc);
    return &naming->misses[key % COUNT_OF(naming->misses)];
}

static bool is_newly_named(void *naming, Term *variable) {
    const Alias *alias = alias_of(variable);
    return alias && alias->renamed_in > ((const Naming *)naming)->announced;
}

static void announce(Naming *naming, Search *search, const Node *node, MuliRelabelled *relabelled, void *context) {
    for (Choice *above = node_origin(node); above->node; above = node_origin(above->node)) {
        if (!above->state.variables || above->state.variables->variable.index < naming->oldest_renamed) break;
        naming->credit--;
        if (branch_mentions(&above->branch, is_newly_named, naming))
            relabelled(context, search, above->children, above->branch.count);
    }
    naming->announced = naming->scans;
    naming->oldest_renamed = UINT32_MAX;
}

/* Whether the node has imposed constraints, whose variables may have no names yet. */
static bool has_imposed(const Node *node, const State *state) {
    return state->condition && constraint_frames(state->condition) &&
           state->condition->length > condition_length(node_origin(node)->state.condition);
}

static bool wants_any_name(const State *state, Asker *asker) {
    enum { MOST_VARIABLES_TO_TRY = 64 };
    Term *variable = state->variables;
    for (int i = 0; variable && i < MOST_VARIABLES_TO_TRY; i++, variable = variable->variable.previous) {
        if (wants_name(asker, variable)) return true;
    }
    return false;
}

void muli_learn_names(MuliSearch *search, MuliNode *node, MuliRelabelled *relabelled, void *context) {
    MuliVm *engine = search->engine;
    Naming *naming = naming_of(engine);
    State state;
    if (!engine_is_calling(engine)) naming->credit += CREDIT_PER_QUESTION;
    if (has_credit(naming) && node_state(search, node, &state)) {
        bool is_choice = node->kind == MULI_CHOICE, imposes = has_imposed(node, &state);
        const Frozen *frames = imposes && !is_choice ? constraint_frames(state.condition) : state.frames;
        Asker asker = {frames, frames ? frames->method : NULL};
        bool is_wanted = (is_choice && branch_mentions(&node->choice->branch, wants_name, &asker)) ||
                         (imposes && wants_any_name(&state, &asker));
        Excursion excursion = excursion_begin(engine);
        uint32_t *misses = misses_at(naming, frames, false);
        if (is_wanted && is_due(++*misses, EAGER_MISSES) && excursion_visit(&excursion, search, node))
            scan_on_credit(engine->vm, naming, (ScanRoots){frames, state.variables}, misses);
        excursion_end(&excursion);
    }
    if (relabelled && naming->oldest_renamed != UINT32_MAX) announce(naming, search, node, relabelled, context);
}

void names_learn_here(MuliVm *engine, const Frozen *frames) {
    Vm *vm = engine->vm;
    const Term *stale = vm->variables;
    while (stale && !name_is_stale(stale, frames)) stale = stale->variable.previous;
    if (stale) scan_for_names(vm, naming_of(engine), (ScanRoots){frames, vm->variables}, STEPS_FOR_A_PERSON);
}

void names_learn_at(Excursion *excursion, Search *search, Node *node) {
    State state;
    if (node_state(search, node, &state) && excursion_visit(excursion, search, node))
        names_learn_here(excursion->engine, state.frames);
}

char *muli_node_label(const MuliNode *node) {
    const Choice *origin = node_origin(node);
    if (!origin->node || !branch_may_have_label(&origin->branch)) return NULL;
    Buffer text = {0};
    if (label_format_branch(&text, &origin->branch, node->index)) return buffer_take(&text);
    buffer_free(&text);
    return NULL;
}

/* The region's frames have returned, but those of its last choice or imposed constraint still lead to its objects. */
static void learn_for_solution(Naming *naming, Search *search, const MuliSolution *solution) {
    const Node *node = solution->node;
    Vm *vm = search->engine->vm;
    if (!has_credit(naming) || !node_is_present(search, node)) return;
    State state = {.condition = solution->condition, .variables = solution->variables};
    const Frozen *frames =
        has_imposed(node, &state) ? constraint_frames(state.condition) : node_origin(node)->state.frames;
    bool has_object = node->kind == MULI_VALUE && descriptor_is_reference(search_result_letter(search));
    uint32_t *misses = misses_at(naming, frames, true);
    /* Where scans have long found nothing, it is not even worth asking who wants one until the next is due. */
    bool is_resting = !is_due(*misses + 1, EAGER_MISSES);
    if (!is_resting && !wants_any_name(&state, &(Asker){frames})) return;
    ++*misses;
    if (is_resting) return;
    ScanRoots roots = {frames, state.variables, has_object ? vm->result.first.object : NULL};
    scan_on_credit(vm, naming, roots, misses);
}

/* One solution mostly has the variables of the one before, so only the newest are read. */
static void list_bindings(Naming *naming, const Term *variables) {
    size_t count = variables->variable.index + 1,
           known = naming->renamed_in > naming->listed ? 0 : naming->bindings.count;
    while (naming->bindings.count < count) GC_PUSH(&naming->bindings, (NamedVariable){0});
    naming->bindings.count = count;
    for (const Term *each = variables; each; each = each->variable.previous) {
        NamedVariable *binding = &naming->bindings.items[each->variable.index];
        if (each->variable.index < known && binding->variable == each) break;
        const Alias *alias = alias_of(each);
        *binding = (NamedVariable){each, alias ? alias->text : NULL};
    }
    naming->listed = naming->scans;
}

const char *muli_solution_binding_label(MuliSearch *search, MuliSolution *solution, size_t index) {
    Naming *naming = naming_of(search->engine);
    if (naming->solution_node != solution->node || naming->solution_index != solution->index) {
        naming->solution_node = solution->node;
        naming->solution_index = solution->index;
        learn_for_solution(naming, search, solution);
        list_bindings(naming, solution->variables);
    }
    return naming->bindings.items[index].text;
}
