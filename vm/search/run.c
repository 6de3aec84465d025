#include "vm/search/run.h"

#include <stdatomic.h>

#include "vm/runtime/native.h"
#include "vm/search/clock.h"
#include "vm/search/losses.h"

static const double SECONDS_PER_LISTENER_TICK = 0.01, SECONDS_PER_WEIGHING = 0.05;

/* A breakpoint's condition that is cut short stops the program, so only a slow one is. */
static const double SECONDS_FOR_OBSERVER = 0.04;

void run_stop_with(Run *run, MuliStatus status) {
    if (run->has_status && run->status == MULI_LIMITED) return;
    run->has_status = true;
    run->status = status;
}

void engine_notify(MuliVm *engine, Event event) {
    Run *run = engine->run;
    if (!engine->observer || engine->machine.refreshed || engine->machine.errand == ERRAND_REGROW ||
        run->status == MULI_LIMITED)
        return;
    run->is_observing = true;
    run->observing_until = 0;
    if (engine->observer(engine->observer_context, event)) run_stop_with(run, MULI_STOPPED);
    run->is_observing = false;
}

void engine_notify_throw(MuliVm *engine) {
    Vm *vm = engine->vm;
    /* A finally clause throws the same object again, and the place to show is the first. */
    bool is_again = engine->run->last_thrown == vm->exception && (vm->last_frames || !engine->machine.search);
    engine->run->last_thrown = vm->exception;
    if (engine->machine.search && !is_again) vm->last_frames = stack_freeze(vm);
    stack_top(&vm->stack);
    bool is_uncaught = !engine->machine.search && !exception_is_caught(vm);
    if (is_uncaught && engine->run->last_uncaught == vm->exception) return;
    if (is_uncaught) engine->run->last_uncaught = vm->exception;
    engine_notify(engine, is_uncaught ? EVENT_UNCAUGHT : EVENT_THROWING);
}

static void end_searches(MuliVm *engine, MuliEndReason reason, const char *message) {
    for (const Machine *machine = &engine->machine;; machine = machine->below) {
        if (machine->search && machine->errand != ERRAND_VISIT) search_end(machine->search, reason, message);
        for (const Reader *reader = machine->reader; reader && reader->search; reader = reader->outer)
            search_end(reader->search, reason, message);
        if (!machine->below) break;
    }
    /* Ending a search that is not kept takes it off the list. */
    for (size_t i = 0; i < engine->searches.count;) {
        size_t count = engine->searches.count;
        search_end(engine->searches.items[i], reason == MULI_END_CANCELLED ? reason : MULI_END_ABANDONED, NULL);
        i += engine->searches.count == count;
    }
}

void engine_end_program(MuliVm *engine, MuliEndReason reason, int status, const char *message) {
    Run *run = engine->run;
    if (!run->is_over) run->exit_status = status == 0 && engine->losses->had_undecided ? 3 : status;
    if (message) run->exit_message = message;
    run->is_over = true;
    end_searches(engine, reason, message);
    for (Machine *machine = &engine->machine; machine->errand; machine = machine->below) machine->phase = PHASE_IDLE;
    if (reason == MULI_END_TIMEOUT || reason == MULI_END_DEPTH || reason == MULI_END_MEMORY)
        run_stop_with(run, MULI_LIMITED);
}

const char *engine_advice(const MuliVm *engine) {
    const Search *search = engine->machine.search;
    if (!engine->vm->free || !search || strcmp(search->strategy->name, "dfs") != 0) return "";
    return " Free objects, arrays and strings can be of any size, and depth-first search never leaves an endless path: "
           "try --strategy iddfs, --max-length or --limit";
}

void engine_refuse_memory(MuliVm *engine) {
    const Search *search = engine->machine.search;
    bool is_wide = search && strcmp(search->strategy->name, "dfs") != 0;
    engine_end_program(engine, MULI_END_MEMORY, 3,
                       gc_format("the program reached the memory limit of %zu MB. Raise it with --max-memory%s",
                                 engine->options.max_memory >> 20,
                                 is_wide ? ", or try --strategy dfs, which holds the fewest open nodes" : ""));
}

void engine_refuse_depth(MuliVm *engine) {
    bool is_depth_first = strcmp(engine->machine.search->strategy->name, "dfs") == 0;
    const char *message = gc_format(
        "the search reached the depth limit of %u. %s", engine->options.max_depth,
        is_depth_first ? "Depth-first search never leaves an endless path: try --strategy iddfs, or raise --max-depth"
                       : "Raise it with --max-depth");
    engine_end_program(engine, MULI_END_DEPTH, 3, message);
}

static bool is_out_of_time(const MuliVm *engine) {
    return engine->options.timeout > 0 && !engine->run->is_over &&
           clock_seconds(engine->clock) > engine->options.timeout;
}

/* Z3 takes its memory from malloc, so only the size of the process shows it. */
static bool solver_hoards(MuliVm *engine) {
    Run *run = engine->run;
    if (!solver_z3_calls(engine->vm->solver) || run->is_over || clock_now() < run->next_weighing)
        return run->solver_hoards;
    run->next_weighing = clock_now() + SECONDS_PER_WEIGHING;
    size_t size = heap_bytes_elsewhere();
    if (!run->bytes_elsewhere) run->bytes_elsewhere = size;
    return run->solver_hoards = size > run->bytes_elsewhere + engine->options.max_memory;
}

bool engine_poll(void *context) {
    MuliVm *engine = context;
    Run *run = engine->run;
    const MuliListener *listener = &engine->options.listener;
    if (!(engine->clock->is_running || run->is_inquiring) || run->is_uninterruptible) return false;
    if (run->is_observing && !run->observing_until) run->observing_until = clock_now() + SECONDS_FOR_OBSERVER;
    if (run->is_observing && clock_now() < run->observing_until) return false;
    if (listener->tick && clock_now() >= run->next_tick) {
        run->next_tick = clock_now() + SECONDS_PER_LISTENER_TICK;
        run->is_ticking = true;
        listener->tick(listener->context);
        run->is_ticking = false;
    }
    return run->pause_requested || (engine->clock->is_running && (solver_hoards(engine) || is_out_of_time(engine)));
}

bool engine_inquire(MuliVm *engine, bool begins) {
    engine->run->is_inquiring = begins;
    return atomic_exchange(&engine->run->pause_requested, false);
}

bool engine_is_over(const MuliVm *engine) {
    return engine->run->is_over;
}

void engine_tick(MuliVm *engine) {
    engine->vm->fuel = FUEL_PER_TICK;
    if (!heap_has_room(engine->options.max_memory, 0)) {
        engine_refuse_memory(engine);
    } else if (!engine_poll(engine)) {
        return;
    } else if (engine->run->solver_hoards) {
        engine->run->solver_hoards = false;
        engine_refuse_memory(engine);
    } else if (is_out_of_time(engine)) {
        engine_end_program(engine, MULI_END_TIMEOUT, 3,
                           gc_format("the program reached the time limit of %g s. Raise it with --timeout%s%s",
                                     engine->options.timeout, *engine_advice(engine) ? "." : "",
                                     engine_advice(engine)));
    } else {
        run_stop_with(engine->run, MULI_PAUSED);
    }
}

void muli_pause(MuliVm *engine) {
    engine->run->pause_requested = true;
}
