#include "vm/cases/wire.h"

void wire_put_number(Buffer *out, uint64_t number) {
    buffer_append(out, &number, sizeof number);
}

uint64_t wire_take_number(Wire *wire) {
    uint64_t number = 0;
    wire->is_damaged |= (size_t)(wire->end - wire->at) < sizeof number;
    if (wire->is_damaged) return 0;
    memcpy(&number, wire->at, sizeof number);
    wire->at += sizeof number;
    return number;
}

void wire_put_text(Buffer *out, const char *text) {
    wire_put_number(out, text ? strlen(text) + 1 : 0);
    if (text) buffer_add(out, text);
}

const char *wire_take_text(Wire *wire) {
    uint64_t size = wire_take_number(wire);
    wire->is_damaged |= size > (size_t)(wire->end - wire->at) + 1;
    if (!size || wire->is_damaged) return NULL;
    wire->at += size - 1;
    return gc_string(wire->at - (size - 1), size - 1);
}

static void put_samples(Buffer *out, Samples *sent, Samples samples);

/* A sample that has been sent before is only its number. */
static void put_sample(Buffer *out, Samples *sent, Sample *sample) {
    size_t index = sample->kind == SAMPLE_PRIMITIVE ? sent->count : 0;
    while (index < sent->count && sent->items[index] != sample) index++;
    wire_put_number(out, index);
    if (index < sent->count) return;
    GC_PUSH(sent, sample);
    const uint64_t numbers[] = {sample->kind,        sample->type,   (uint64_t)sample->bits,
                                sample->is_unshared, sample->throws, sample->units.count};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) wire_put_number(out, numbers[i]);
    VECTOR_EACH (unit, &sample->units) wire_put_number(out, *unit);
    const char *const texts[] = {sample->class_name, sample->name, sample->descriptor};
    for (size_t i = 0; i < COUNT_OF(texts); i++) wire_put_text(out, texts[i]);
    const Samples parts[] = {sample->members, sample->answers, sample->steps, sample->fields};
    for (size_t i = 0; i < COUNT_OF(parts); i++) put_samples(out, sent, parts[i]);
}

static void put_samples(Buffer *out, Samples *sent, Samples samples) {
    wire_put_number(out, samples.count);
    VECTOR_EACH (sample, &samples) put_sample(out, sent, *sample);
}

static Samples take_samples(Wire *wire, Samples *taken);

static Sample *take_sample(Wire *wire, Samples *taken) {
    uint64_t index = wire_take_number(wire);
    if (index < taken->count) return taken->items[index];
    Sample *sample = sample_new((SampleKind)wire_take_number(wire));
    GC_PUSH(taken, sample);
    sample->type = (PrimitiveType)wire_take_number(wire);
    sample->bits = (Bits)wire_take_number(wire);
    sample->is_unshared = wire_take_number(wire);
    sample->throws = wire_take_number(wire);
    for (uint64_t count = wire_take_number(wire); count-- > 0 && !wire->is_damaged;)
        GC_PUSH(&sample->units, (uint16_t)wire_take_number(wire));
    const char **const texts[] = {&sample->class_name, &sample->name, &sample->descriptor};
    for (size_t i = 0; i < COUNT_OF(texts); i++) *texts[i] = wire_take_text(wire);
    Samples *const parts[] = {&sample->members, &sample->answers, &sample->steps, &sample->fields};
    for (size_t i = 0; i < COUNT_OF(parts); i++) *parts[i] = take_samples(wire, taken);
    return sample;
}

static Samples take_samples(Wire *wire, Samples *taken) {
    Samples samples = {0};
    for (uint64_t count = wire_take_number(wire); count-- > 0 && !wire->is_damaged;) {
        Sample *sample = take_sample(wire, taken);
        GC_PUSH(&samples, sample);
    }
    return samples;
}

void wire_put_call(Buffer *out, const Call *call) {
    Samples sent = {0};
    wire_put_number(out, call->receiver != NULL);
    if (call->receiver) put_sample(out, &sent, call->receiver);
    put_samples(out, &sent, call->arguments);
    wire_put_text(out, call->condition);
    wire_put_number(out, call->is_varied);
    wire_put_number(out, call->breaks_in);
}

Call *wire_take_call(Wire *wire) {
    Call *call = gc_allocate(sizeof *call);
    Samples taken = {0};
    if (wire_take_number(wire)) call->receiver = take_sample(wire, &taken);
    call->arguments = take_samples(wire, &taken);
    call->condition = wire_take_text(wire);
    call->is_varied = wire_take_number(wire);
    call->breaks_in = wire_take_number(wire);
    return call;
}
