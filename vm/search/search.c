#include "vm/search/search.h"

#include "vm/search/clock.h"

const char *muli_end_reason_name(MuliEndReason reason) {
    static const char *const names[] = {"none",   "exhausted", "limit",     "timeout", "depth",
                                        "memory", "cancelled", "abandoned", "error"};
    return names[reason];
}

Choice *choice_new(Search *search, Node *node, uint32_t count) {
    Choice *choice = heap_allocate(&search->engine->vm->heap, sizeof(Choice) + count * sizeof(Node));
    choice->node = node;
    choice->first_id = search->next_id;
    choice->child_depth = node ? node_origin(node)->child_depth + 1 : 0;
    choice->unfinished = choice->branch.count = count;
    for (uint32_t i = 1; i < count; i++) choice->children[i].index = i;
    search->next_id += count;
    search->totals.unevaluated += count;
    if (choice->child_depth > search->totals.max_depth) search->totals.max_depth = choice->child_depth;
    if (search->keeps_tree) {
        GC_PUSH(&search->choices, choice);
        search->engine->kept_nodes += search->is_silent ? 0 : count;
    }
    return choice;
}

Search *search_new(MuliVm *engine, Reader *reader, const MuliStrategy *strategy, State root, char result_letter) {
    const MuliOptions *options = &engine->options;
    Search *search = gc_allocate(sizeof *search);
    search->engine = engine;
    search->reader = reader;
    search->result_letter = result_letter;
    search->is_silent = reader->context.is_muted;
    search->keeps_tree = options->keep_tree;
    search->is_watched = options->listener.node || options->keep_tree;
    search->site = walk_to_program(frozen_walk(reader->context.state.frames));
    search->parent = reader->search;
    search->parent_node = reader->search ? muli_node_id(reader->node) : 0;
    search->limit = reader->search || !options->limit ? UINT64_MAX : options->limit;
    search->ownership.first = vm_next_epoch(engine->vm);
    search->top = choice_new(search, NULL, 1);
    search->top->state = root;
    search->top->reader = reader;
    search->current = search->top->children;
    search->strategy = strategy;
    search->frontier = strategy->create(search);
    return search;
}

void search_announce(Search *search) {
    MuliVm *engine = search->engine;
    const MuliListener *listener = &engine->options.listener;
    if (search->is_silent) return;
    search->id = ++engine->search_count;
    if (search->keeps_tree || (listener->search_ended && (search->is_watched || !search->parent)))
        GC_PUSH(&engine->searches, search);
    if (listener->search_started) listener->search_started(listener->context, search);
}

static void unregister(Search *search) {
    MuliVm *engine = search->engine;
    for (size_t i = engine->searches.count; i-- > 0;) {
        if (engine->searches.items[i] != search) continue;
        memmove(&engine->searches.items[i], &engine->searches.items[i + 1],
                (engine->searches.count - i - 1) * sizeof(Search *));
        engine->searches.items[--engine->searches.count] = NULL;
        return;
    }
}

void search_end(Search *search, MuliEndReason reason, const char *message) {
    const MuliListener *listener = &search->engine->options.listener;
    if (search->end_reason) return;
    search->end_reason = reason;
    if (message) search->message = message;
    if (search->strategy->destroy) search->strategy->destroy(search->frontier);
    search->frontier = NULL;
    if (search->is_silent) return;
    if (listener->search_ended) listener->search_ended(listener->context, search);
    if (!search->keeps_tree) unregister(search);
}

void search_activate(Search *search) {
    if (search->activations++) return;
    search->seconds -= clock_seconds(search->engine->clock);
    search->solver_calls -= (int64_t)solver_z3_calls(search->engine->vm->solver);
}

void search_deactivate(Search *search) {
    if (--search->activations) return;
    search->seconds += clock_seconds(search->engine->clock);
    search->solver_calls += (int64_t)solver_z3_calls(search->engine->vm->solver);
}

void search_tell_node(Search *search, Node *node) {
    const MuliListener *listener = &search->engine->options.listener;
    if (listener->node && !search->is_silent) listener->node(listener->context, search, node);
}

Site search_site(const Search *search) {
    return search->site;
}

char search_result_letter(const Search *search) {
    return search->result_letter;
}

uint32_t muli_search_id(const Search *search) {
    return search->id;
}

const char *muli_search_region(const Search *search) {
    return search->region;
}

const char *muli_search_parameter(const Search *search, size_t index) {
    return index < search->parameters.count ? search->parameters.items[index] : NULL;
}

const MuliStrategy *muli_search_strategy(const Search *search) {
    return search->strategy;
}

bool muli_search_location(const Search *search, MuliLocation *location) {
    return site_location(search->site, location);
}

Search *muli_search_parent(const Search *search, uint64_t *node) {
    if (node) *node = search->parent_node;
    return search->parent;
}

MuliStats muli_search_stats(const Search *search) {
    double seconds = search->seconds + (search->activations ? clock_seconds(search->engine->clock) : 0);
    uint64_t calls =
        (uint64_t)search->solver_calls + (search->activations ? solver_z3_calls(search->engine->vm->solver) : 0);
    return (MuliStats){search->totals, calls, seconds > 0 ? 1000 * seconds : 0};
}

Node *muli_search_root(const Search *search) {
    return search->top->children;
}

Node *muli_search_current(const Search *search) {
    return search->current;
}

size_t search_choice_position(const Search *search, uint64_t id) {
    size_t low = 0, high = search->choices.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (id < search->choices.items[middle]->first_id)
            high = middle;
        else
            low = middle;
    }
    return low;
}

uint64_t muli_search_solution_count(const Search *search) {
    return search->solution_count;
}

MuliEndReason muli_search_end_reason(const Search *search) {
    return search->end_reason;
}

bool muli_search_is_complete(const Search *search) {
    return search->end_reason == MULI_END_EXHAUSTED && !search->has_lost_paths;
}

const char *muli_search_message(const Search *search) {
    return search->message;
}

void muli_search_set_data(Search *search, void *data) {
    search->data = data;
}

void *muli_search_data(const Search *search) {
    return search->data;
}
