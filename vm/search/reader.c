#include "vm/search/reader.h"

#include "vm/runtime/native.h"
#include "vm/search/fork.h"
#include "vm/search/references.h"
#include "vm/search/run.h"
#include "vm/search/solution/solution.h"
#include "vm/search/strategies/coverage.h"
#include "vm/search/strategies/frontier.h"

/* The arguments of Search.take(), which the waiting frame repeats. A launched region has no handle. */
enum { HANDLE, MOST, WITH_EXCEPTIONS, IS_LAST, ARGUMENT_COUNT };

/* The handle's `state` is a plain Object, older than every search, with the Search in a slot beyond its fields. */
static Search *search_of(const Object *handle) {
    const Object *holder = object_get(handle, "state").first.object;
    return holder ? holder->fields[0].pointer : NULL;
}

static Object *holder_new(Vm *vm, Object *handle) {
    Object *holder = heap_allocate(&vm->heap, sizeof(Object) + sizeof(Slot));
    holder->class = vm->known.object;
    object_set(vm, handle, "state", object_value(holder));
    return holder;
}

static Search *start(MuliVm *engine, Reader *reader, Object *handle) {
    static const MuliStrategy *const by_ordinal[] = {&depth_first,   &breadth_first, &iterative_deepening,
                                                     &depth_first,   &breadth_first, &iterative_deepening,
                                                     &coverage_first};
    Vm *vm = engine->vm;
    stack_restore(&vm->stack, NULL);
    stack_push(&vm->stack, class_declared_method(handle->class, "run", NULL), &(Slot){.object = handle});
    State root = {.frames = stack_freeze(vm), .condition = vm->condition, .variables = vm->variables};
    const MuliStrategy *strategy = engine->options.strategy;
    if (!strategy) strategy = by_ordinal[(uint32_t)object_get(handle, "strategy").first.as_int % COUNT_OF(by_ordinal)];
    Search *search = search_new(engine, reader, strategy, root, 'L');
    const Class *region = object_get(handle, "region").first.object->class;
    /* A stream that forks finds the open nodes of such a strategy in its tree. */
    search->keeps_tree |= !strategy_is_built_in(strategy);
    search->region = region->label ? region->label : gc_format("%s.get", class_java_name(region));
    search_add_open(search, muli_search_root(search), 1);
    search_announce(search);
    return search;
}

/* A stream that is read on another path than the one that read it last must leave the search as that path had it. */
static bool needs_fork(const MuliVm *engine, const Search *search) {
    const Reader *last = search->reader;
    return !search->end_reason &&
           (last->turn != engine->machine.turn || last->context.state.condition != engine->vm->condition);
}

static Reader *reader_new(MuliVm *engine) {
    const Machine *machine = &engine->machine;
    Reader *reader = gc_allocate(sizeof *reader);
    *reader = (Reader){context_save(engine->vm), machine->reader, machine->search, machine->node, machine->turn,
                       machine->checked};
    return reader;
}

void reader_enter(MuliVm *engine) {
    Vm *vm = engine->vm;
    Machine *machine = &engine->machine;
    Slot arguments[ARGUMENT_COUNT];
    memcpy(arguments, vm->stack.frame->slots, sizeof arguments);
    Object *handle = arguments[HANDLE].object;
    Search *known = handle ? search_of(handle) : NULL, *search = known;
    Object *holder = handle && (!known || needs_fork(engine, known)) ? holder_new(vm, handle) : NULL;
    Reader *reader = reader_new(engine);
    if (!handle) search = engine->launch_search(engine, reader);
    if (holder) search = holder->fields[0].pointer = known ? search_fork(known, reader) : start(engine, reader, handle);
    search->reader = reader;
    search->request = (Request){.most = handle ? (uint64_t)arguments[MOST].as_int : UINT64_MAX,
                                .keeps_solutions = handle,
                                .with_exceptions = arguments[WITH_EXCEPTIONS].as_int,
                                .is_last = arguments[IS_LAST].as_int};
    search->ownership.has_reader = handle;
    search->ownership.is_stream = handle && !search->request.is_last;
    if (known) ownership_exclude(&search->ownership, search->left_at, vm_next_epoch(vm), reader->context.epoch);
    search_activate(search);
    machine->search = search;
    machine->reader = reader;
    machine->node = search->current;
    machine->phase = PHASE_SELECT;
    vm->trail.segment = NULL;
    vm->in_search = vm->is_unrepeatable = true;
    vm->ownership = &search->ownership;
    stack_restore(&vm->stack, NULL);
    if (!known && engine->observer) engine_notify(engine, EVENT_SEARCH_BEGAN);
}

void reader_receive(Search *search, MuliSolution *solution) {
    Request *request = &search->request;
    Vm *vm = search->engine->vm;
    bool is_exception = solution->node->kind == MULI_EXCEPTION;
    if (is_exception && !request->with_exceptions) return;
    Object *wrapper = object_new(
        vm, class_load(vm, is_exception ? SOLUTION_PACKAGE "ExceptionSolution" : SOLUTION_PACKAGE "Solution"));
    wrapper->header = search->reader->context.epoch;
    wrapper->fields[0] = solution->labelled.value.first;
    if (solution->labelled.counterpart)
        GC_PUSH(&request->delivery.stand_ins, (StandIn){&wrapper->fields[0].object, solution->labelled.counterpart});
    GC_PUSH(&request->found, wrapper);
    request->count++;
    delivery_add(&request->delivery, &solution->labelled.delivery);
}

static void reader_return(MuliVm *engine) {
    Vm *vm = engine->vm;
    Machine *machine = &engine->machine;
    Search *search = machine->search;
    const Reader *reader = machine->reader;
    trail_navigate(&vm->trail, NULL);
    vm->trail.segment = reader->context.state.segment;
    context_restore(vm, &reader->context);
    search->left_at = vm_next_epoch(vm);
    /* A debugger can come back to this search later, so from here on even the main program's writes can be undone. */
    if (engine->options.debug) vm_begin_epoch(vm);
    vm->is_unrepeatable = true;
    search_deactivate(search);
    machine->search = reader->search;
    machine->reader = reader->outer;
    machine->node = reader->node;
    machine->turn = reader->turn;
    machine->checked = reader->checked;
    machine->phase = PHASE_RUN;
    Request *answer = gc_allocate(sizeof *answer);
    *answer = search->request;
    search->request = (Request){.keeps_solutions = answer->keeps_solutions};
    interpreter_return(vm, object_value(answer));
    if (engine->observer) engine_notify(engine, EVENT_SEARCH_LEFT);
}

bool reader_return_if_served(MuliVm *engine) {
    Search *search = engine->machine.search;
    const Request *request = &search->request;
    while (search->early_taken < search->early.count && request->count < request->most) {
        MuliSolution *solution = search->early.items[search->early_taken++];
        if (request->keeps_solutions) reader_receive(search, solution);
    }
    bool has_enough = request->count >= request->most;
    if (!search->open && engine->vm->free && !search->parent) references_report(search);
    if (!search->open)
        search_end(search, MULI_END_EXHAUSTED, NULL);
    else if (search->solution_count >= search->limit || (has_enough && request->is_last))
        search_end(search, MULI_END_LIMIT, NULL);
    if (!has_enough && !search->end_reason) return false;
    reader_return(engine);
    return true;
}
