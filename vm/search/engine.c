#include "vm/search/engine.h"

#include "vm/runtime/native.h"
#include "vm/search/algorithm.h"
#include "vm/search/clock.h"
#include "vm/search/extension.h"
#include "vm/search/losses.h"
#include "vm/search/reader.h"
#include "vm/search/run.h"

enum {
    FRAMES_IN_FAILURE = 8,
    MOST_STEPS_IN_ONE_CALL = 100000,
    FUEL_PER_STEP = 8, /* what a step of the engine costs, in calls and backward jumps */
};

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
    case OUTCOME_THROWING: engine_notify_throw(engine); break;
    case OUTCOME_SEARCH: reader_enter(engine); break;
    case OUTCOME_NO_MEMORY: engine_refuse_memory(engine); break;
    case OUTCOME_EXITED:
        if (engine->machine.search) losses_note_pins(engine->machine.search, false);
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
        run_stop_with(run, MULI_FINISHED);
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
        EXTENSIONS(engine, rests, engine);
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
    if (!engine->launch_search) return MULI_FINISHED;
    clock_start(engine->clock);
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
    clock_stop(engine->clock);
    run->pause_requested = false;
    return run->status;
}
