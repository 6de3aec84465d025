#include "vm/explain/moment.h"

#include "vm/merge/origin.h"
#include "vm/search/clock.h"

bool engine_is_calling(const MuliVm *engine) {
    return engine->clock->is_running || engine->run->is_ticking;
}

bool node_is_present(const Search *search, const Node *node) {
    const Machine *machine = &search->engine->machine;
    if (machine->node != node || node->kind == MULI_UNEVALUATED) return false;
    return machine->errand == ERRAND_VISIT || (engine_is_calling(search->engine) && machine->errand != ERRAND_REPLAY);
}

bool node_state(const Search *search, const Node *node, State *state) {
    if (node->kind == MULI_UNEVALUATED || !node->leaf) return false;
    const Vm *vm = search->engine->vm;
    if (node->kind == MULI_CHOICE)
        *state = node->choice->state;
    else if (search->engine->options.debug)
        *state = node->leaf->debug->state;
    else
        *state = (State){.condition = vm->condition, .variables = vm->variables};
    return node->kind == MULI_CHOICE || search->engine->options.debug || node_is_present(search, node);
}

Excursion excursion_begin(MuliVm *engine) {
    const Machine *machine = &engine->machine;
    return (Excursion){engine, machine->errand == ERRAND_VISIT ? machine->search : NULL, machine->node};
}

bool excursion_visit(Excursion *excursion, Search *search, Node *node) {
    State state;
    if (node_is_present(search, node)) return true;
    if (engine_is_calling(excursion->engine) || !node_state(search, node, &state)) return false;
    engine_visit(excursion->engine, search, node);
    return excursion->has_left = true;
}

void excursion_end(const Excursion *excursion) {
    if (excursion->has_left && excursion->search)
        engine_visit(excursion->engine, excursion->search, excursion->node);
    else if (excursion->has_left)
        engine_end_visit(excursion->engine);
}

bool frame_is_written(const Method *method) {
    if (method->owner->origin != ORIGIN_PROGRAM || !method->code) return false;
    return !(method->access & ACC_SYNTHETIC) || strncmp(method->name, "lambda$", strlen("lambda$")) == 0;
}

MuliLocation frames_location(const Frozen *frames) {
    MuliLocation location = {0};
    site_location(walk_to_program(frozen_walk(frames)), &location);
    return location;
}

/* A lambda that runs on the line where it is written, as that of Muli.require() does, has no caller worth naming. */
static bool is_lambda_of(Site callee, Site caller) {
    return callee.method->access & ACC_SYNTHETIC && callee.method->owner == caller.method->owner &&
           code_line(callee.method->code, callee.pc) == code_line(caller.method->code, caller.pc);
}

static bool is_among(Site site, const Site *sites, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (sites[i].method == site.method && sites[i].pc == site.pc) return true;
    }
    return false;
}

MuliCallers frames_callers(Walk frames) {
    enum { MOST_FRAMES_TO_PASS = 64 };
    MuliCallers callers = {0};
    Site callee = {0}, listed[MULI_MOST_CALLERS];
    for (int i = 0; i < MOST_FRAMES_TO_PASS && callers.count < MULI_MOST_CALLERS && walk_next(&frames); i++) {
        Site site = {frames.method, frames.pc};
        if (is_among(site, listed, callers.count) || !frame_is_written(frames.method)) continue;
        listed[callers.count] = site;
        if (callee.method && !is_lambda_of(callee, site))
            callers.count += site_location(site, &callers.locations[callers.count]);
        callee = site;
    }
    return callers;
}

const Frozen *constraint_frames(const Condition *constraint) {
    const Imposition *imposition = condition_imposition(constraint);
    return imposition ? imposition->frames : NULL;
}

MuliCallers muli_node_callers(const MuliSearch *search, const MuliNode *node) {
    State state;
    if (!node_state(search, node, &state)) return (MuliCallers){0};
    bool is_live = node->kind != MULI_CHOICE && !search->engine->options.debug;
    return frames_callers(is_live ? stack_walk(&search->engine->vm->stack) : frozen_walk(state.frames));
}
