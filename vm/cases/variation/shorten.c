#include "vm/cases/variation/shorten.h"

#include <math.h>

#include "vm/search/tree.h"

enum { MOST_TRIES = 400 };

typedef enum Attempt { ATTEMPT_NONE_LEFT, ATTEMPT_SKIPPED, ATTEMPT_MADE } Attempt;

static Attempt simplify_real(Sample *sample, size_t way) {
    double old = sample_real(sample);
    const double simpler[] = {0, 1, trunc(old / 1e6), trunc(old), round(old * 2) / 2, round(old * 100) / 100};
    if (way >= COUNT_OF(simpler) || old == 0 || old == 1) return ATTEMPT_NONE_LEFT;
    Bits before = sample->bits;
    sample_set_real(sample, simpler[way]);
    return sample->bits == before ? ATTEMPT_SKIPPED : ATTEMPT_MADE;
}

static Attempt simplify_integer(Sample *sample, size_t way) {
    int64_t old = sample->bits;
    const int64_t simpler[] = {0, 1, -1, old / 65536, old / 16, old / 2, old - old % 10};
    if (way >= COUNT_OF(simpler) || sample->type == TYPE_BOOLEAN) return ATTEMPT_NONE_LEFT;
    sample->bits = simpler[way];
    return fabs((double)simpler[way]) < fabs((double)old) ? ATTEMPT_MADE : ATTEMPT_SKIPPED;
}

static Attempt simplify_character(uint16_t *unit, size_t way) {
    static const char plain[] = "a0";
    if (way >= strlen(plain)) return ATTEMPT_NONE_LEFT;
    if (*unit == 'a' || *unit == '0') return ATTEMPT_SKIPPED;
    *unit = (uint16_t)plain[way];
    return ATTEMPT_MADE;
}

/* Halves, then single units, and then plain characters for the rest. */
static Attempt simplify_text(Sample *sample, size_t way) {
    size_t length = sample->units.count, half = length / 2;
    if (way >= 2 + 3 * length) return ATTEMPT_NONE_LEFT;
    if (way >= 2 + length)
        return simplify_character(&sample->units.items[(way - 2 - length) / 2], (way - 2 - length) % 2);
    if (way < 2 && half < 2) return ATTEMPT_SKIPPED;
    sample_remove_units(sample, way < 2 ? way * half : way - 2, way < 2 ? half : 1);
    return ATTEMPT_MADE;
}

static Attempt remove_one(Samples *samples, size_t way) {
    if (way >= samples->count) return ATTEMPT_NONE_LEFT;
    samples_remove(samples, way);
    return ATTEMPT_MADE;
}

static Attempt keep_one(Samples *samples, size_t way) {
    if (samples->count < 2 || way >= samples->count) return ATTEMPT_NONE_LEFT;
    *samples = (Samples){samples->items + way, 1, 1};
    return ATTEMPT_MADE;
}

static Attempt simplify_number(Sample *sample, size_t way) {
    if (sample->type != TYPE_CHAR)
        return sample->type >= TYPE_FLOAT ? simplify_real(sample, way) : simplify_integer(sample, way);
    uint16_t unit = (uint16_t)sample->bits;
    Attempt attempt = simplify_character(&unit, way);
    sample->bits = unit;
    return attempt;
}

/* The values that a search has found are the least that its path allows. */
static Attempt simplify(Sample *sample, size_t way, bool is_varied) {
    if (sample->kind == SAMPLE_ANSWERS) return keep_one(&sample->members, way);
    if (sample->kind == SAMPLE_OBJECT || sample->kind == SAMPLE_STAND_IN)
        return way < sample->steps.count ? remove_one(&sample->steps, way)
                                         : remove_one(&sample->fields, way - sample->steps.count);
    if (!is_varied) return ATTEMPT_NONE_LEFT;
    if (sample->kind == SAMPLE_PRIMITIVE || sample->kind == SAMPLE_BOX) return simplify_number(sample, way);
    if (sample->kind == SAMPLE_STRING) return simplify_text(sample, way);
    return sample->kind >= SAMPLE_ARRAY && sample->kind <= SAMPLE_SET ? remove_one(&sample->members, way)
                                                                      : ATTEMPT_NONE_LEFT;
}

/* The edges that no other test covers. */
typedef struct Duty {
    Edges own;   /* of the call itself, where another test of the same method does not */
    Edges other; /* in any way */
} Duty;

static bool covers(const Trial *trial, const Edge *edge) {
    return edges_include(trial->edges, edge) || edges_include(trial->side_edges, edge);
}

static Duty duty_of(const Trial *trial, Trials chosen) {
    Duty duty = {0};
    const Edges both[] = {trial->edges, trial->side_edges};
    for (size_t side = 0; side < COUNT_OF(both); side++) {
        VECTOR_EACH (edge, &both[side]) {
            bool is_own = !side && (*edge)->flow->method == trial->method, is_shared = false;
            for (size_t i = 0; i < chosen.count && !is_shared; i++) {
                const Trial *other = chosen.items[i];
                is_shared =
                    other != trial && (is_own ? other->method == trial->method && edges_include(other->edges, *edge)
                                              : covers(other, *edge));
            }
            if (!is_shared) GC_PUSH(is_own ? &duty.own : &duty.other, *edge);
        }
    }
    return duty;
}

static bool does_own_duty(const Trial *shorter, const Trial *trial, const Duty *duty) {
    if (shorter->flaw || shorter->has_thrown != trial->has_thrown ||
        (trial->has_thrown && shorter->outcome != trial->outcome))
        return false;
    VECTOR_EACH (edge, &duty->own) {
        if (!edges_include(shorter->edges, *edge)) return false;
    }
    return trial->call->is_varied || trials_take_same_path(shorter, trial);
}

static bool adopt(const Bench *bench, Trial *trial, const Call *call, const Duty *duty) {
    if (!does_own_duty(bench_glance(bench, trial->method, call), trial, duty)) return false;
    const Trial *shorter = bench_try(bench, trial->method, call);
    bool serves = does_own_duty(shorter, trial, duty) && shorter->has_changed == trial->has_changed;
    VECTOR_EACH (edge, &duty->other) serves = serves && covers(shorter, *edge);
    if (serves) *trial = *shorter;
    return serves;
}

static bool may_be_shortened(const Call *call) {
    Samples all = call_samples(call);
    VECTOR_EACH (sample, &all) {
        if ((*sample)->steps.count || (*sample)->fields.count || (*sample)->answers.count) return true;
    }
    return call->is_varied;
}

/* In place of a condition. */
static void explain(Trial *trial, const Duty *duty) {
    Edges edges = duty->own.count ? duty->own : duty->other;
    MuliLocation location = {0};
    if (edges.count) site_location((Site){edges.items[0]->flow->method, edges.items[0]->pc}, &location);
    Call *call = call_copy(trial->call);
    call->condition = "";
    if (location.line && location.source_file)
        call->condition = gc_format("takes a branch at %s:%u", location.source_file, location.line);
    trial->call = call;
}

static void shorten(const Bench *bench, Trial *trial, Trials chosen) {
    Duty duty = duty_of(trial, chosen);
    const Call *original = trial->call;
    size_t index = 0, way = 0;
    for (int tries = 0; tries < MOST_TRIES;) {
        Call *call = call_copy(trial->call);
        Samples all = call_samples(call);
        if (index >= all.count) break;
        Attempt attempt = simplify(all.items[index], way, call->is_varied);
        tries += attempt == ATTEMPT_MADE;
        if (attempt == ATTEMPT_NONE_LEFT)
            index++, way = 0;
        else if (attempt == ATTEMPT_SKIPPED || !adopt(bench, trial, call, &duty))
            way++;
    }
    /* A condition tells the arguments of steps apart by their number, which is no longer right. */
    if (original->is_varied || (trial->call != original && strchr(original->condition, '#'))) explain(trial, &duty);
}

void shorten_trials(const Bench *bench, Trials chosen) {
    VECTOR_EACH (trial, &chosen) {
        if (!(*trial)->is_shortened && may_be_shortened((*trial)->call)) shorten(bench, *trial, chosen);
        (*trial)->is_shortened = true;
    }
}
