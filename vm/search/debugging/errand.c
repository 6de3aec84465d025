#include "vm/search/debugging/errand.h"

#include "vm/search/algorithm.h"
#include "vm/search/run.h"

static uint32_t nesting(const Reader *reader) {
    uint32_t count = 0;
    for (; reader; reader = reader->outer) count++;
    return count;
}

/* Moves the heap into the tree of segments that builds on `target`, from the one that the machine is in. */
static void move_to_reader(MuliVm *engine, Reader *target) {
    Trail *trail = &engine->vm->trail;
    VECTOR(const Reader *) way_in = {0};
    const Reader *from = engine->machine.reader, *to = target;
    for (uint32_t from_level = nesting(from), to_level = nesting(to); from != to;) {
        if (from && from_level >= to_level) {
            trail_navigate(trail, NULL);
            trail->segment = from->context.state.segment;
            from = from->outer;
            from_level--;
        } else {
            VECTOR_PUSH(&way_in, to);
            to = to->outer;
            to_level--;
        }
    }
    while (way_in.count) {
        trail_navigate(trail, VECTOR_POP(&way_in)->context.state.segment);
        trail->segment = NULL;
    }
    VECTOR_FREE(&way_in);
    engine->machine.reader = target;
}

/* Undoes what an errand that is cut short has begun, from the innermost search outwards. */
static void give_up(Machine *machine) {
    if (machine->errand == ERRAND_VISIT || machine->errand == ERRAND_REGROW) return;
    Node *node = machine->node;
    Search *search = machine->search;
    for (const Reader *reader = machine->reader; node != machine->errand_node; reader = reader->outer) {
        node->flags &= (uint8_t)~NODE_RUNNING;
        search_deactivate(search);
        search_end(search, MULI_END_CANCELLED, NULL);
        node = reader->node;
        search = reader->search;
    }
    if (machine->errand != ERRAND_REPLAY) node->flags &= (uint8_t)~NODE_RUNNING;
    search_note_disorder(search);
    search_deactivate(search);
}

void errand_end(MuliVm *engine) {
    Machine *below = engine->machine.below;
    give_up(&engine->machine);
    trail_discard(&engine->vm->trail);
    move_to_reader(engine, below->reader);
    context_restore(engine->vm, &below->context);
    engine->machine = *below;
    stack_top(&engine->vm->stack);
}

void engine_end_visit(MuliVm *engine) {
    if (engine->machine.errand == ERRAND_VISIT) errand_end(engine);
}

void engine_drop_errands(MuliVm *engine) {
    while (engine->machine.errand) errand_end(engine);
}

void engine_return(MuliVm *engine, bool from_replays) {
    const Machine *machine = &engine->machine;
    while (machine->errand && (machine->phase == PHASE_IDLE || (from_replays && engine->vm->is_muted)))
        errand_end(engine);
}

static bool is_evaluating(const Machine *machine, const Node *node) {
    if (machine->phase == PHASE_IDLE || machine->errand == ERRAND_REPLAY) return false;
    const Node *each = machine->node;
    for (const Reader *reader = machine->reader; reader && each != node && each != machine->errand_node;
         reader = reader->outer)
        each = reader->node;
    return each == node;
}

Machine *engine_machine_of(MuliVm *engine, const Node *node) {
    Machine *machine = &engine->machine;
    while (machine && !is_evaluating(machine, node)) machine = machine->below;
    return machine && (machine->errand || !engine->run->is_over) ? machine : NULL;
}

bool engine_return_to(MuliVm *engine, const Node *node) {
    if (!engine_machine_of(engine, node)) return false;
    while (!is_evaluating(&engine->machine, node)) errand_end(engine);
    return true;
}

/* Puts a machine for the errand on top, in place of one that only visits. Moving on from there directly, not by way of
 * the machine below, keeps the cost to the distance between the two nodes. */
static void errand_begin(MuliVm *engine, Errand errand, Search *search, Node *node, Reader *reader,
                         const State *state) {
    Vm *vm = engine->vm;
    Machine *machine = &engine->machine;
    if (machine->errand == ERRAND_VISIT && errand != ERRAND_REGROW) {
        trail_discard(&vm->trail);
    } else {
        Machine *below = gc_allocate(sizeof *below);
        *below = *machine;
        below->context = context_save(vm);
        machine->below = below;
    }
    while (errand != ERRAND_VISIT && errand != ERRAND_REGROW && machine->below->phase == PHASE_IDLE) {
        give_up(machine->below);
        machine->below = machine->below->below;
    }
    move_to_reader(engine, reader);
    *machine = (Machine){.search = search,
                         .reader = reader,
                         .node = node,
                         .phase = PHASE_IDLE,
                         .errand = errand,
                         .errand_node = node,
                         .below = machine->below};
    context_restore(vm, &(Context){.state = *state,
                                   .ownership = &search->ownership,
                                   .in_search = true,
                                   .is_muted = errand == ERRAND_REPLAY || search->is_silent});
    vm_begin_epoch(vm);
}

static const struct LeafState *leaf_state(const Node *node) {
    return node->kind > MULI_CHOICE && node->leaf ? node->leaf->debug : NULL;
}

/* The reader under which the node was evaluated, or would be. */
static Reader *reader_for(const Search *search, const Node *node) {
    if (node->kind == MULI_CHOICE) return node->choice->reader;
    if (leaf_state(node)) return leaf_state(node)->reader;
    return node->kind == MULI_UNEVALUATED ? search->reader : node_origin(node)->reader;
}

void engine_visit(MuliVm *engine, Search *search, Node *node) {
    State state = node->kind == MULI_CHOICE ? node->choice->state
                  : leaf_state(node)        ? leaf_state(node)->state
                                            : node_origin(node)->state;
    if (node->kind != MULI_CHOICE && !leaf_state(node)) state.condition = node_condition(node);
    errand_begin(engine, ERRAND_VISIT, search, node, reader_for(search, node), &state);
}

bool engine_enter(MuliVm *engine, Search *search, Node *node, Errand errand) {
    if (node->flags & NODE_RUNNING && errand != ERRAND_REPLAY) return false;
    if (node->kind != MULI_UNEVALUATED) errand = ERRAND_REPLAY;
    errand_begin(engine, errand, search, node, reader_for(search, node), &node_origin(node)->state);
    search_activate(search);
    if (errand == ERRAND_REPLAY)
        machine_turn_to(engine, node);
    else
        node_begin(engine, node);
    return true;
}

void errand_begin_regrowing(Search *search, Node *node) {
    errand_begin(search->engine, ERRAND_REGROW, search, node, node->choice->reader, &node->choice->state);
}
