#include "vm/cases/sharing.h"

#include <stdatomic.h>

#include "vm/cases/wire.h"

size_t muli_cases_board_size(const MuliCases *cases) {
    size_t size = cases->targets.count + 1;
    VECTOR_EACH (flow, &cases->flows) size += (*flow)->edges.count;
    return size;
}

void muli_cases_take_part(MuliCases *cases, size_t part, size_t parts, void *board) {
    cases->part = part;
    cases->parts = parts;
    cases->board = board;
}

void share_progress(MuliCases *cases) {
    _Atomic uint8_t *flag = cases->board;
    if (!flag) return;
    VECTOR_EACH (target, &cases->targets) *flag++ |= (*target)->is_finished;
    VECTOR_EACH (flow, &cases->flows) {
        VECTOR_EACH (edge, &(*flow)->edges) {
            if (edge->is_covered) *flag = true;
            if (atomic_load(flag++)) coverage_cover(cases->plan.bench.vm->coverage, edge);
        }
    }
}

static void put_trials(Buffer *out, Trials trials) {
    wire_put_number(out, trials.count);
    VECTOR_EACH (trial, &trials) wire_put_call(out, (*trial)->call);
}

static Trials take_trials(Wire *wire, const Bench *bench, Method *method) {
    Trials trials = {0};
    for (uint64_t count = wire_take_number(wire); count-- > 0 && !wire->is_damaged;) {
        const Call *call = wire_take_call(wire);
        Trial *trial = wire->is_damaged ? NULL : bench_try(bench, method, call);
        if (trial) GC_PUSH(&trials, trial);
    }
    return trials;
}

/* As much as a report needs. */
static void put_exploration(Buffer *out, const Exploration *exploration) {
    const uint64_t numbers[] = {exploration->nodes,          exploration->is_finished, exploration->is_exhausted,
                                exploration->has_unwritable, exploration->has_sampled, exploration->misses_identity};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) wire_put_number(out, numbers[i]);
    wire_put_text(out, exploration->reason);
    wire_put_text(out, exploration->detail);
    put_trials(out, exploration->trials);
}

static void take_exploration(Wire *wire, const Bench *bench, Exploration *exploration) {
    bool *const flags[] = {&exploration->is_finished, &exploration->is_exhausted, &exploration->has_unwritable,
                           &exploration->has_sampled, &exploration->misses_identity};
    exploration->nodes = wire_take_number(wire);
    for (size_t i = 0; i < COUNT_OF(flags); i++) *flags[i] = wire_take_number(wire);
    exploration->reason = wire_take_text(wire);
    exploration->detail = wire_take_text(wire);
    exploration->trials = take_trials(wire, bench, exploration->method);
}

char *muli_cases_findings(const MuliCases *cases, size_t *size) {
    Buffer out = {0};
    for (size_t i = cases->part; i < cases->targets.count; i += cases->parts) {
        const Target *target = cases->targets.items[i];
        Trials all = target_trials(target);
        size_t searched = target->plain.trials.count + target->wide.trials.count;
        wire_put_number(&out, i);
        put_exploration(&out, &target->plain);
        put_exploration(&out, &target->wide);
        put_trials(&out, all.count > searched ? (Trials){all.items + searched, all.count - searched} : (Trials){0});
    }
    wire_put_number(&out, cases->targets.count);
    *size = out.length;
    return buffer_take(&out);
}

bool muli_cases_add_findings(MuliCases *cases, const char *bytes, size_t size) {
    const Bench *bench = &cases->plan.bench;
    Wire wire = {bytes, bytes + size};
    for (uint64_t index; (index = wire_take_number(&wire)) < cases->targets.count && !wire.is_damaged;) {
        Target *target = cases->targets.items[index];
        take_exploration(&wire, bench, &target->plain);
        take_exploration(&wire, bench, &target->wide);
        target->bred_before = take_trials(&wire, bench, target->method);
        target->is_finished = true;
    }
    return !wire.is_damaged;
}
