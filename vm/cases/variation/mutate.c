#include "vm/cases/variation/mutate.h"

#include <float.h>
#include <math.h>

#include "base/unicode.h"
#include "vm/cases/inputs/history.h"
#include "vm/classfile/descriptor.h"
#include "vm/solver/table.h"

#define ANY_OF(mutator, array) (array)[mutator_draw(mutator, COUNT_OF(array))]
#define ANY_IN(mutator, vector) (vector).items[mutator_draw(mutator, (vector).count)]

static uint64_t draw_bits(Mutator *mutator) {
    return hash_mix(hash_mix(++mutator->random, 1), 2);
}

size_t mutator_draw(Mutator *mutator, size_t bound) {
    return (size_t)(draw_bits(mutator) % bound);
}

static uint64_t draw_around_zero(Mutator *mutator, size_t reach) {
    return mutator_draw(mutator, 2 * reach + 1) - reach;
}

static uint16_t draw_character(Mutator *mutator) {
    static const char *const families[] = {"0123456789", "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
                                           " \t\n\r", "+-.,:;/\\_#%&=?@'\"()[]{}<>*"};
    static const uint16_t rare[] = {0,     0x7F,  0x80,  0xA0,  0xC9,   0xDF,   0xE9,   0xFF,
                                    0x100, 0x663, 0x7FF, 0x800, 0x20AC, 0xD83D, 0xDE00, 0xFFFF};
    const Hints *hints = &mutator->hints;
    size_t source = mutator_draw(mutator, 10);
    int64_t hinted = hints->integers.count ? ANY_IN(mutator, hints->integers) : 0;
    if (source < 4 && hinted > '\b' && hinted <= UINT16_MAX) return (uint16_t)hinted;
    if (source == 9) return ANY_OF(mutator, rare);
    const char *text = source < 6 && hints->texts.count ? ANY_IN(mutator, hints->texts) : ANY_OF(mutator, families);
    return (uint16_t)(text[mutator_draw(mutator, strlen(text))] & 0x7F);
}

/* It wraps around. `other` is any number of the call. */
static uint64_t draw_integer(Mutator *mutator, uint64_t old, uint64_t other, unsigned width) {
    static const uint64_t tens[] = {10, 100, 1000, 10000, 1000000, 1000000000, 1000000000000, 1000000000000000000};
    const Hints *hints = &mutator->hints;
    switch (mutator_draw(mutator, 12)) {
    case 0: return draw_around_zero(mutator, 2);
    case 1: return mutator_draw(mutator, 70);
    case 2: return old + draw_around_zero(mutator, 3);
    case 3: return -old;
    case 4: return (UINT64_C(1) << (width - 1)) + draw_around_zero(mutator, 1);
    case 5: return (UINT64_C(1) << mutator_draw(mutator, width)) + draw_around_zero(mutator, 1);
    case 6: return draw_bits(mutator) >> (64 - width + mutator_draw(mutator, width));
    case 7: return other * draw_around_zero(mutator, 3) + draw_around_zero(mutator, 1);
    case 8: return mutator_draw(mutator, 2) ? old * 2 : (uint64_t)((int64_t)old / 2);
    case 9: return ANY_OF(mutator, tens) + draw_around_zero(mutator, 1);
    default:
        return (hints->integers.count ? (uint64_t)ANY_IN(mutator, hints->integers) : other) +
               draw_around_zero(mutator, 1);
    }
}

static double draw_real(Mutator *mutator, double old, double other) {
    static const double edges[] = {0.0,     -0.0,         1,       -1,   0.5,  NAN, INFINITY, -INFINITY,
                                   DBL_MAX, DBL_TRUE_MIN, FLT_MAX, 1e-9, 1e10, 1e19};
    const Hints *hints = &mutator->hints;
    double small = (double)(int64_t)draw_around_zero(mutator, 20);
    switch (mutator_draw(mutator, 8)) {
    case 0: return ANY_OF(mutator, edges);
    case 1: return small;
    case 2: return small / (double)(2 + mutator_draw(mutator, 9));
    case 3: return -old;
    case 4: return mutator_draw(mutator, 2) ? old * small : old + small / 4;
    case 5: return mutator_draw(mutator, 2) ? other : nextafter(old, small);
    case 6: return (double)(int64_t)draw_integer(mutator, 1, 1, 64);
    default:
        return hints->reals.count ? ANY_IN(mutator, hints->reals) * (1 + small / 16 * (double)mutator_draw(mutator, 2))
                                  : ldexp(1 + small / 64, (int)small);
    }
}

static bool is_number(const Sample *sample) {
    return sample->kind == SAMPLE_PRIMITIVE || sample->kind == SAMPLE_BOX;
}

static void mutate_number(Mutator *mutator, Sample *sample, const Sample *other) {
    static const unsigned widths[] = {
        [TYPE_BYTE] = 8, [TYPE_CHAR] = 16, [TYPE_SHORT] = 16, [TYPE_INT] = 32, [TYPE_LONG] = 64};
    uint64_t near = is_number(other) && other->type < TYPE_FLOAT ? (uint64_t)other->bits
                                                                 : other->units.count + other->members.count;
    if (sample->type == TYPE_BOOLEAN)
        sample->bits = !sample->bits;
    else if (sample->type >= TYPE_FLOAT)
        sample_set_real(sample, draw_real(mutator, sample_real(sample), is_number(other) ? sample_real(other) : 0));
    else if (sample->type == TYPE_CHAR || (sample->type == TYPE_BYTE && mutator_draw(mutator, 2)))
        sample_set_number(sample, draw_character(mutator));
    else
        sample_set_number(sample, (int64_t)draw_integer(mutator, (uint64_t)sample->bits, near, widths[sample->type]));
}

static void insert_unit(const Mutator *mutator, Sample *text, size_t index, uint16_t unit) {
    if (text->units.count >= mutator->longest || index > text->units.count) return;
    GC_PUSH(&text->units, unit);
    for (size_t i = text->units.count - 1; i > index; i--) text->units.items[i] = text->units.items[i - 1];
    text->units.items[index] = unit;
}

static void insert_text(const Mutator *mutator, Sample *text, size_t index, const char *added) {
    for (const char *end = added + strlen(added); added < end;)
        insert_unit(mutator, text, index++, (uint16_t)utf8_decode(&added, end));
}

static void mutate_text(Mutator *mutator, Sample *text, const Sample *other) {
    size_t length = text->units.count,
           places[] = {0, length, length, mutator_draw(mutator, length + 1), mutator_draw(mutator, length + 1)};
    size_t index = ANY_OF(mutator, places), kind = mutator_draw(mutator, 12);
    uint16_t unit = draw_character(mutator);
    if (kind < 2 && index < length) {
        text->units.items[index] = unit;
    } else if (kind < 4 && index < length) {
        sample_remove_units(text, index, kind == 2 ? 1 : 1 + mutator_draw(mutator, length - index));
    } else if (kind < 6 && mutator->hints.texts.count) {
        insert_text(mutator, text, index, ANY_IN(mutator, mutator->hints.texts));
    } else if (kind == 6) {
        insert_text(mutator, text, index,
                    gc_format("%llu", (unsigned long long)(draw_integer(mutator, 1, 1, 64) & INT64_MAX)));
    } else if (kind == 7) {
        for (size_t i = mutator_draw(mutator, 20); i-- > 0;) insert_unit(mutator, text, index, unit);
    } else if (kind == 8 && other != text) {
        VECTOR_EACH (each, &other->units) insert_unit(mutator, text, index++, *each);
    } else {
        insert_unit(mutator, text, index, unit);
    }
}

static void mutate_constant(Mutator *mutator, Sample *sample) {
    const Class *class = class_find_quietly(mutator->vm, sample->class_name);
    const Field *field = class && class->field_count ? &class->fields[mutator_draw(mutator, class->field_count)] : NULL;
    if (field && field->access & ACC_ENUM) sample->name = field->name;
}

/* The first element for an array, or NULL. */
static Sample *first_element(const Sample *array) {
    const char *component = array->kind == SAMPLE_ARRAY ? array->class_name + 1 : "[";
    if (strcmp(component, "Ljava/lang/String;") == 0) return sample_new(SAMPLE_STRING);
    if (descriptor_is_reference(*component)) return NULL;
    Sample *element = sample_new(SAMPLE_PRIMITIVE);
    element->type = letter_type(*component);
    return element;
}

/* Removes one, or adds the like of one. Gives what is new. */
static Sample *mutate_series(Mutator *mutator, Samples *series, const Sample *model, size_t least, size_t most) {
    if (series->count > least && !mutator_draw(mutator, 3)) {
        samples_remove(series, mutator_draw(mutator, series->count));
        return NULL;
    }
    if (series->count) model = ANY_IN(mutator, *series);
    if (!model || series->count >= most) return NULL;
    Sample *added = sample_copy(model);
    samples_insert(series, mutator_draw(mutator, 2) ? series->count : mutator_draw(mutator, series->count + 1), added);
    return added;
}

static void mutate(Mutator *mutator, Sample *sample, const Sample *other) {
    Sample *added = NULL;
    switch (sample->kind) {
    case SAMPLE_PRIMITIVE:
    case SAMPLE_BOX: mutate_number(mutator, sample, other); break;
    case SAMPLE_STRING: mutate_text(mutator, sample, other); break;
    case SAMPLE_CONSTANT: mutate_constant(mutator, sample); break;
    case SAMPLE_ARRAY:
    case SAMPLE_LIST:
    case SAMPLE_SET:
        if (sample->kind == SAMPLE_LIST && !mutator_draw(mutator, 6))
            sample->class_name = sample->class_name ? NULL : "java/util/LinkedList";
        for (size_t i = mutator_draw(mutator, 4) ? 1 : 1 + mutator_draw(mutator, 8); i-- > 0;)
            added = mutate_series(mutator, &sample->members, first_element(sample), 0, mutator->longest);
        break;
    case SAMPLE_ANSWERS:
        if (mutator->hints.catches && mutator_draw(mutator, 2)) sample->throws = !sample->throws;
        added = mutate_series(mutator, &sample->members, NULL, 1, MOST_STEPS);
        break;
    case SAMPLE_STEP: added = sample->members.count ? ANY_IN(mutator, sample->members) : NULL; break;
    default: added = mutate_series(mutator, &sample->steps, NULL, 0, (size_t)2 * MOST_STEPS); break;
    }
    if (added && (added->kind == SAMPLE_STEP || mutator_draw(mutator, 4))) mutate(mutator, added, other);
}

static void cross(Mutator *mutator, Call *call, const Call *other) {
    size_t index = mutator_draw(mutator, call->arguments.count + 1);
    call->breaks_in |= other->breaks_in;
    if (index < call->arguments.count)
        call->arguments.items[index] = sample_copy(other->arguments.items[index]);
    else if (other->receiver)
        call->receiver = sample_copy(other->receiver);
}

/* The call as a step before itself. */
static void repeat(const Mutator *mutator, Call *call) {
    if (!call->receiver || call->receiver->kind != SAMPLE_OBJECT ||
        call->receiver->steps.count >= (size_t)2 * MOST_STEPS)
        return;
    Sample *step = sample_of_method(SAMPLE_STEP, mutator->face);
    step->members = call_copy(call)->arguments;
    GC_PUSH(&call->receiver->steps, step);
}

Call *call_mutated(Mutator *mutator, const Call *call, const Call *other) {
    Call *copy = call_copy(call);
    copy->is_varied = true;
    copy->condition = "";
    if (!mutator_draw(mutator, 5)) cross(mutator, copy, other);
    if (!mutator_draw(mutator, 8)) repeat(mutator, copy);
    Samples all = call_samples(copy);
    for (size_t i = 1 + mutator_draw(mutator, 1 + mutator_draw(mutator, 4)); all.count && i-- > 0;) {
        /* The elements of a long array are not to crowd out the other arguments. */
        Sample *sample = copy->arguments.count && !mutator_draw(mutator, 3) ? ANY_IN(mutator, copy->arguments)
                                                                            : ANY_IN(mutator, all);
        mutate(mutator, sample, ANY_IN(mutator, all));
    }
    return copy;
}
