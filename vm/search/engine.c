/* The main loop, with the clock, the limits and the end of the program. */
#include <stdatomic.h>
#include <time.h>

#include "vm/runtime/native.h"
#include "vm/search/search.h"

enum {
    FRAMES_IN_FAILURE = 8,
    FUEL_PER_TICK = 10000,
    MOST_STEPS_IN_ONE_CALL = 100000,
    FUEL_PER_STEP = 8, /* what a step of the engine costs, in calls and backward jumps */
};

static const double SECONDS_PER_LISTENER_TICK = 0.01, SECONDS_PER_WEIGHING = 0.05;

/* A breakpoint's condition that is cut short stops the program, so only a slow one is. */
static const double SECONDS_FOR_OBSERVER = 0.04;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

double engine_seconds(const MuliVm *engine) {
    const Run *run = engine->run;
    return run->seconds + (run->is_running ? now() - run->began : 0);
}

static void stop_with(Run *run, MuliStatus status) {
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
    if (engine->observer(engine->observer_context, event)) stop_with(run, MULI_STOPPED);
    run->is_observing = false;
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
    if (!run->is_over) run->exit_status = status == 0 && run->had_undecided ? 3 : status;
    if (message) run->exit_message = message;
    run->is_over = true;
    end_searches(engine, reason, message);
    for (Machine *machine = &engine->machine; machine->errand; machine = machine->below) machine->phase = PHASE_IDLE;
    if (reason == MULI_END_TIMEOUT || reason == MULI_END_DEPTH || reason == MULI_END_MEMORY)
        stop_with(run, MULI_LIMITED);
}

static void refuse_memory(MuliVm *engine) {
    const Search *search = engine->machine.search;
    bool is_wide = search && strcmp(search->strategy->name, "dfs") != 0;
    engine_end_program(engine, MULI_END_MEMORY, 3,
                       gc_format("the program reached the memory limit of %zu MB. Raise it with --max-memory%s",
                                 engine->options.max_memory >> 20,
                                 is_wide ? ", or try --strategy dfs, which holds the fewest open nodes" : ""));
}

static bool is_out_of_time(const MuliVm *engine) {
    return engine->options.timeout > 0 && !engine->run->is_over && engine_seconds(engine) > engine->options.timeout;
}

/* Z3 takes its memory from malloc, so only the size of the process shows it. */
static bool solver_hoards(MuliVm *engine) {
    Run *run = engine->run;
    if (!solver_z3_calls(engine->vm->solver) || run->is_over || now() < run->next_weighing) return run->solver_hoards;
    run->next_weighing = now() + SECONDS_PER_WEIGHING;
    size_t size = heap_bytes_elsewhere();
    if (!run->bytes_elsewhere) run->bytes_elsewhere = size;
    return run->solver_hoards = size > run->bytes_elsewhere + engine->options.max_memory;
}

bool engine_poll(void *context) {
    MuliVm *engine = context;
    Run *run = engine->run;
    const MuliListener *listener = &engine->options.listener;
    if (!(run->is_running || run->is_inquiring) || run->is_uninterruptible) return false;
    if (run->is_observing && !run->observing_until) run->observing_until = now() + SECONDS_FOR_OBSERVER;
    if (run->is_observing && now() < run->observing_until) return false;
    if (listener->tick && now() >= run->next_tick) {
        run->next_tick = now() + SECONDS_PER_LISTENER_TICK;
        run->is_ticking = true;
        listener->tick(listener->context);
        run->is_ticking = false;
    }
    return run->pause_requested || (run->is_running && (solver_hoards(engine) || is_out_of_time(engine)));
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
        refuse_memory(engine);
    } else if (!engine_poll(engine)) {
        return;
    } else if (engine->run->solver_hoards) {
        engine->run->solver_hoards = false;
        refuse_memory(engine);
    } else if (is_out_of_time(engine)) {
        engine_end_program(
            engine, MULI_END_TIMEOUT, 3,
            gc_format("the program reached the time limit of %g s. Raise it with --timeout", engine->options.timeout));
    } else {
        stop_with(engine->run, MULI_PAUSED);
    }
}

static void note_throw(MuliVm *engine) {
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

static const char *library_failure(const Vm *vm) {
    const char *text = gc_format("the JDK's class library failed: %s", throwable_summary(vm, vm->exception));
    const Array *backtrace = object_get(vm->exception, "backtrace").first.array;
    for (int32_t i = 0; backtrace && i < backtrace->length / 2 && i < FRAMES_IN_FAILURE; i++) {
        const Method *method = ARRAY_DATA(const BacktraceEntry, backtrace)[i].method;
        text = gc_format("%s\n\tat %s.%s", text, class_java_name(method->owner), method->name);
    }
    return text;
}

static void end_outside_search(MuliVm *engine, Outcome outcome) {
    const Vm *vm = engine->vm;
    if (outcome == OUTCOME_RETURNED) {
        engine_end_program(engine, MULI_END_ABANDONED, vm->result.first.as_int, NULL);
        return;
    }
    /* Only the VM's own start-up and reporting can let an exception get this far. */
    engine_end_program(engine, MULI_END_ERROR, 2,
                       outcome == OUTCOME_THREW ? library_failure(vm) : "a path ended outside any search");
}

static void step_run(MuliVm *engine) {
    Vm *vm = engine->vm;
    Outcome outcome = interpreter_run(vm);
    switch (outcome) {
    case OUTCOME_TICK: engine_tick(engine); break;
    case OUTCOME_HOOK: engine_notify(engine, EVENT_HOOK); break;
    case OUTCOME_THROWING: note_throw(engine); break;
    case OUTCOME_SEARCH: reader_enter(engine); break;
    case OUTCOME_NO_MEMORY: refuse_memory(engine); break;
    case OUTCOME_EXITED:
        engine_end_program(engine, engine->machine.search ? MULI_END_CANCELLED : MULI_END_ABANDONED, vm->exit_status,
                           NULL);
        break;
    case OUTCOME_ERROR: engine_end_program(engine, MULI_END_ERROR, 2, vm->error); break;
    default:
        if (UNLIKELY(!engine->machine.search)) {
            end_outside_search(engine, outcome);
            break;
        }
        engine->machine.outcome = (uint8_t)outcome;
        engine->machine.phase = PHASE_CONCLUDE;
        step_conclude(engine);
        break;
    }
}

static void finish(MuliVm *engine) {
    Run *run = engine->run;
    if (run->has_announced_end) {
        stop_with(run, MULI_FINISHED);
        return;
    }
    run->has_announced_end = true;
    engine_notify(engine, EVENT_FINISHED);
}

static inline void step(MuliVm *engine) {
    const Machine *machine = &engine->machine;
    if (UNLIKELY(engine->run->is_over) && !machine->errand) {
        finish(engine);
    } else if (machine->phase == PHASE_RUN) {
        step_run(engine);
    } else if (machine->phase == PHASE_SELECT) {
        step_select(engine);
    } else if (machine->phase == PHASE_IMPOSE) {
        step_impose(engine);
    } else if (machine->phase == PHASE_CONCLUDE) {
        step_conclude(engine);
    } else {
        errand_end(engine);
    }
}

bool engine_evaluate(MuliVm *engine) {
    const Machine *machine = &engine->machine;
    const Search *search = machine->search;
    for (int i = 0; i < MOST_STEPS_IN_ONE_CALL && machine->phase != PHASE_SELECT && machine->phase != PHASE_IDLE; i++)
        step(engine);
    return machine->phase == PHASE_SELECT && machine->search == search;
}

MuliStatus muli_run(MuliVm *engine) {
    Run *run = engine->run;
    Vm *vm = engine->vm;
    const MuliListener *listener = &engine->options.listener;
    if (!engine->launch) return MULI_FINISHED;
    run->began = now();
    run->is_running = true;
    run->has_status = false;
    run->status = MULI_FINISHED;
    vm->fuel = FUEL_PER_TICK;
    if (listener->is_needed) heap_yield_to(listener->is_needed, listener->context);
    while (!run->has_status) {
        step(engine);
        vm->fuel -= FUEL_PER_STEP;
        if (UNLIKELY(vm->fuel < 0 || run->pause_requested) && !run->has_status && !vm->permanent_depth)
            engine_tick(engine);
    }
    if (listener->is_needed) heap_yield_to(NULL, NULL);
    run->seconds = engine_seconds(engine);
    run->is_running = false;
    run->pause_requested = false;
    return run->status;
}

void muli_pause(MuliVm *engine) {
    engine->run->pause_requested = true;
}

void muli_cancel(MuliVm *engine) {
    engine_drop_errands(engine);
    engine_end_program(engine, MULI_END_CANCELLED, 0, NULL);
    engine->run->has_announced_end = true;
}
