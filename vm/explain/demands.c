#include "vm/explain/demands.h"

#include "vm/explain/clause.h"
#include "vm/solver/table.h"

/* What is known of the topics and of the alternatives, both by their keys. */
typedef struct Note {
    bool is_demanded; /* of a topic: something under it is */
    bool is_survived; /* some path took the alternative and went on; or left the case's statement */
    bool is_listed;
    uint32_t position; /* of a topic along the model path, from 1 */
} Note;

typedef struct Collector {
    Search *search;
    const Step *steps;
    uint32_t count;
    Table keys;
    VECTOR(Note) notes;
    VECTOR(uint32_t) model; /* its steps, the last first */
    uint32_t topic_count;   /* along the model */
    int32_t *skips;         /* by position: how many paths pass that topic by */
    Term **variables;       /* the model's, by index */
    uint32_t variable_count;
    Demands demands;
} Collector;

/* Valid until the next call. */
static Note *note_on(Collector *collector, uint64_t key) {
    uint32_t entry = table_find(&collector->keys, key);
    if (entry != TABLE_NONE) return &collector->notes.items[entry];
    table_push(&collector->keys, key);
    VECTOR_PUSH(&collector->notes, (Note){0});
    return &VECTOR_LAST(&collector->notes);
}

static uint32_t alternative_count(const Step *step) {
    return step->imposed ? 1 : step->node->choice->branch.count;
}

static Note *note_on_alternative(Collector *collector, const Step *step, uint32_t alternative) {
    return note_on(collector, hash_mix(~step->key, alternative));
}

static void note_alternatives(Collector *collector) {
    for (const Step *step = collector->steps; step < collector->steps + collector->count; step++) {
        for (const Case *left = step->within_before; left != step->within; left = left->outer)
            note_on(collector, left->key)->is_survived = true;
        for (uint32_t i = 0; i < alternative_count(step); i++) {
            const Node *child = step->imposed ? NULL : &step->node->choice->children[i];
            if (!child || alternative_is_ruled_out(child))
                note_on_alternative(collector, step, i)->is_demanded = true;
            else if (alternative_goes_on(child))
                note_on_alternative(collector, step, i)->is_survived = true;
        }
    }
}

static bool is_demand(Collector *collector, const Step *step, uint32_t alternative) {
    const Note *note = note_on_alternative(collector, step, alternative);
    return note->is_demanded && !note->is_survived;
}

static void note_topics(Collector *collector) {
    for (const Step *step = collector->steps; step < collector->steps + collector->count; step++) {
        for (uint32_t i = 0; i < alternative_count(step); i++) {
            if (is_demand(collector, step, i)) note_on(collector, step->topic)->is_demanded = true;
        }
    }
}

static bool opens_topic(Collector *collector, const Step *step) {
    return !step->within && note_on(collector, step->topic)->is_demanded;
}

static void choose_model(Collector *collector) {
    uint32_t *lengths = memory_allocate(collector->count * sizeof *lengths), best = 0;
    for (uint32_t i = 0; i < collector->count; i++) {
        const Step *step = &collector->steps[i];
        lengths[i] = (step->previous == NO_STEP ? 0 : lengths[step->previous]) + opens_topic(collector, step);
        if (lengths[i] > lengths[best] || (lengths[i] == lengths[best] && step->previous == best)) best = i;
    }
    free(lengths);
    for (uint32_t i = best; i != NO_STEP; i = collector->steps[i].previous) VECTOR_PUSH(&collector->model, i);
    for (size_t i = collector->model.count; i--;) {
        const Step *step = &collector->steps[collector->model.items[i]];
        if (opens_topic(collector, step) && !note_on(collector, step->topic)->position)
            note_on(collector, step->topic)->position = ++collector->topic_count;
    }
}

/* How far along the model a path has come. */
typedef struct Progress {
    uint32_t position;
    bool is_astray; /* its latest topic is none of the model's */
} Progress;

static void skip_between(Collector *collector, uint32_t after, uint32_t before) {
    collector->skips[after + 1]++;
    collector->skips[before]--;
}

/* Whether the step lies in a case from which no path was seen to come back, and perhaps none can. */
static bool is_on_detour(Collector *collector, const Step *step) {
    for (const Case *each = step->within; each; each = each->outer) {
        if (!note_on(collector, each->key)->is_survived && case_may_jump_away(each)) return true;
    }
    return false;
}

static void count_skips(Collector *collector) {
    collector->skips = memory_allocate((collector->topic_count + 2) * sizeof *collector->skips);
    Progress *progress = memory_allocate(collector->count * sizeof *progress);
    for (uint32_t i = 0; i < collector->count; i++) {
        const Step *step = &collector->steps[i];
        Progress now = step->previous == NO_STEP ? (Progress){0} : progress[step->previous];
        uint32_t position = opens_topic(collector, step) ? note_on(collector, step->topic)->position : now.position;
        if (opens_topic(collector, step)) now.is_astray = !position;
        if (position > now.position) {
            skip_between(collector, now.position, position);
            now.position = position;
        }
        if (step->is_last && (now.is_astray || is_on_detour(collector, step)))
            skip_between(collector, now.position, collector->topic_count + 1);
        progress[i] = now;
    }
    for (uint32_t i = 1; i <= collector->topic_count; i++) collector->skips[i] += collector->skips[i - 1];
    free(progress);
}

static Term *variables_at(const Collector *collector, const Step *step) {
    State state;
    return node_state(collector->search, step->node, &state) ? state.variables : NULL;
}

static void list_variables(Collector *collector) {
    Term *last = variables_at(collector, &collector->steps[collector->model.items[0]]);
    collector->variable_count = last ? last->variable.index + 1 : 0;
    collector->variables = memory_allocate((collector->variable_count + 1) * sizeof(Term *));
    for (Term *each = last; each; each = each->variable.previous) collector->variables[each->variable.index] = each;
}

/* Each path declares its own variables, and the solver must never see those of two. */
static bool has_model_variables(const Collector *collector, const Step *step, const Condition *constraint) {
    const Term *shared = variables_at(collector, step);
    while (shared && (shared->variable.index >= collector->variable_count ||
                      collector->variables[shared->variable.index] != shared))
        shared = shared->variable.previous;
    uint32_t count = shared ? shared->variable.index + 1 : 0;
    return constraint->left->horizon <= count && (!constraint->right || constraint->right->horizon <= count);
}

static void list_demands(Collector *collector, const Step *step, bool is_on_model) {
    uint32_t position = note_on(collector, step->topic)->position;
    for (uint32_t i = 0; position && !collector->skips[position] && i < alternative_count(step); i++) {
        if (!is_demand(collector, step, i) || (!is_on_model && note_on_alternative(collector, step, i)->is_listed))
            continue;
        const Condition *clause = clause_of(step, i);
        if (!is_on_model && !has_model_variables(collector, step, clause)) continue;
        note_on_alternative(collector, step, i)->is_listed = true;
        GC_PUSH(&collector->demands, (Demand){clause, step_frames(step), step->node, position, step, i});
    }
}

static int by_position(const void *one, const void *other) {
    const Demand *left = one, *right = other;
    if (left->position != right->position) return left->position < right->position ? -1 : 1;
    uint64_t first = muli_node_id(left->node), second = muli_node_id(right->node);
    return (first > second) - (first < second);
}

Demands demands_of(Search *search, const Outline *outline, Node **deepest) {
    Collector collector = {search, outline->steps.items, (uint32_t)outline->steps.count};
    if (!collector.count) return (Demands){0};
    note_alternatives(&collector);
    note_topics(&collector);
    choose_model(&collector);
    count_skips(&collector);
    list_variables(&collector);
    *deepest = collector.steps[collector.model.items[0]].node;
    for (size_t i = collector.model.count; i--;)
        list_demands(&collector, &collector.steps[collector.model.items[i]], true);
    for (uint32_t i = 0; i < collector.count; i++) list_demands(&collector, &collector.steps[i], false);
    if (collector.demands.count) qsort(collector.demands.items, collector.demands.count, sizeof(Demand), by_position);
    table_free(&collector.keys);
    VECTOR_FREE(&collector.notes);
    VECTOR_FREE(&collector.model);
    free(collector.skips);
    free((void *)collector.variables);
    return collector.demands;
}
