#include "vm/cases/sample.h"

#include <math.h>

Sample *sample_new(SampleKind kind) {
    Sample *sample = gc_allocate(sizeof *sample);
    sample->kind = kind;
    return sample;
}

Sample *sample_of_method(SampleKind kind, const Method *method) {
    Sample *sample = sample_new(kind);
    sample->class_name = gc_string_or_null(method->owner->name);
    sample->name = gc_string_or_null(method->name);
    sample->descriptor = gc_string_or_null(method->descriptor);
    return sample;
}

double sample_real(const Sample *sample) {
    Value value = bits_value(sample->bits, sample->type);
    return sample->type == TYPE_FLOAT    ? value.first.as_float
           : sample->type == TYPE_DOUBLE ? value.second.as_double
                                         : (double)sample->bits;
}

void sample_set_real(Sample *sample, double value) {
    if (isnan(value)) value = NAN;
    sample->bits =
        value_bits(sample->type == TYPE_FLOAT ? float_value((float)value) : double_value(value), sample->type);
}

void sample_set_number(Sample *sample, int64_t value) {
    switch (sample->type) {
    case TYPE_BOOLEAN: sample->bits = value & 1; break;
    case TYPE_BYTE: sample->bits = ((value & UINT8_MAX) ^ (INT8_MAX + 1)) - (INT8_MAX + 1); break;
    case TYPE_CHAR: sample->bits = (uint16_t)value; break;
    case TYPE_SHORT: sample->bits = (int16_t)value; break;
    case TYPE_INT: sample->bits = (int32_t)value; break;
    case TYPE_LONG: sample->bits = value; break;
    default: sample_set_real(sample, (double)value); break;
    }
}

void sample_remove_units(Sample *sample, size_t index, size_t count) {
    sample->units.count -= count;
    for (size_t i = index; i < sample->units.count; i++) sample->units.items[i] = sample->units.items[i + count];
}

bool samples_are_alike(const Sample *one, const Sample *other) {
    if (one->kind != other->kind || one->kind > SAMPLE_CLASS) return false;
    if (one->kind >= SAMPLE_CONSTANT)
        return strcmp(one->class_name, other->class_name) == 0 && (!one->name || strcmp(one->name, other->name) == 0);
    return one->type == other->type && one->bits == other->bits && one->units.count == other->units.count &&
           (!one->units.count ||
            memcmp(one->units.items, other->units.items, one->units.count * sizeof(uint16_t)) == 0);
}

typedef struct Copies {
    VECTOR(const Sample *) originals; /* those that have an identity */
    Samples made;
} Copies;

static Sample *copy_of(Copies *copies, const Sample *sample);

static Samples copies_of(Copies *copies, Samples samples) {
    Samples made = {0};
    VECTOR_EACH (each, &samples) {
        Sample *copy = copy_of(copies, *each);
        GC_PUSH(&made, copy);
    }
    return made;
}

static bool has_identity(const Sample *sample) {
    return sample->kind == SAMPLE_STRING || sample->kind >= SAMPLE_ARRAY;
}

static Sample *copy_of(Copies *copies, const Sample *sample) {
    for (size_t i = 0; has_identity(sample) && i < copies->originals.count; i++) {
        if (copies->originals.items[i] == sample) return copies->made.items[i];
    }
    Sample *copy = memcpy(gc_allocate(sizeof *copy), sample, sizeof *copy);
    if (!has_identity(sample)) return copy;
    GC_PUSH(&copies->originals, sample);
    GC_PUSH(&copies->made, copy);
    memset(&copy->units, 0, sizeof copy->units);
    VECTOR_EACH (unit, &sample->units) GC_PUSH(&copy->units, *unit);
    copy->members = copies_of(copies, sample->members);
    copy->answers = copies_of(copies, sample->answers);
    copy->steps = copies_of(copies, sample->steps);
    copy->fields = copies_of(copies, sample->fields);
    return copy;
}

Sample *sample_copy(const Sample *sample) {
    return copy_of(&(Copies){0}, sample);
}

Call *call_copy(const Call *call) {
    Copies copies = {0};
    Call *copy = memcpy(gc_allocate(sizeof *copy), call, sizeof *copy);
    if (call->receiver) copy->receiver = copy_of(&copies, call->receiver);
    copy->arguments = copies_of(&copies, call->arguments);
    return copy;
}

static void list(Samples *all, Sample *sample) {
    bool is_listed = false;
    for (size_t i = 0; sample->kind >= SAMPLE_ARRAY && i < all->count; i++) is_listed |= all->items[i] == sample;
    GC_PUSH(all, sample);
    const Samples parts[] = {sample->members, sample->answers, sample->steps, sample->fields};
    for (size_t i = 0; !is_listed && i < COUNT_OF(parts); i++) {
        VECTOR_EACH (part, &parts[i]) list(all, *part);
    }
}

Samples call_samples(const Call *call) {
    Samples all = {0};
    if (call->receiver) list(&all, call->receiver);
    VECTOR_EACH (argument, &call->arguments) list(&all, *argument);
    return all;
}

void samples_insert(Samples *samples, size_t index, Sample *sample) {
    GC_PUSH(samples, sample);
    for (size_t i = samples->count - 1; i > index; i--) samples->items[i] = samples->items[i - 1];
    samples->items[index] = sample;
}

void samples_remove(Samples *samples, size_t index) {
    samples->count--;
    for (size_t i = index; i < samples->count; i++) samples->items[i] = samples->items[i + 1];
}
