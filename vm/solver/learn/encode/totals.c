/* A model often has one sum for each value of some variables: how many take that value, or what they weigh. Each
 * variable takes exactly one, so the sums add up to something known, which no single one of them shows. */
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/encode/structure.h"

enum { FAMILY_LIMIT = 64, FACTOR_LIMIT = 1 << 20 };

typedef struct Count {
    const Sum *sum;
    int64_t value;
} Count;

/* Sums with the same sign, for different values of mostly the same variables. */
typedef struct Family {
    VECTOR(Count) counts;
    Table owners;
    bool is_negated;
} Family;

static uint32_t owner_of(const Engine *engine, View view) {
    return engine->audiences[view].owner;
}

static int64_t value_for(const Engine *engine, View boolean) {
    const Variable *owner = &engine->variables[owner_of(engine, boolean)];
    return owner->origin + ((boolean >> 1) - owner->first_value);
}

/* One of a sum's booleans for values, if it has several and all are for one value and have one sign; or else 0. */
static View sample_of(const Engine *engine, const Sum *sum) {
    View sample = 0;
    uint32_t count = 0;
    for (const Addend *addend = sum->addends; addend < sum->addends + sum->count; addend++) {
        if (addend->factor > FACTOR_LIMIT || addend->span > FACTOR_LIMIT) return 0;
        if (!owner_of(engine, addend->view)) continue;
        if (sample && ((sample ^ addend->view) & 1 || value_for(engine, sample) != value_for(engine, addend->view)))
            return 0;
        sample = addend->view;
        count++;
    }
    return count > 1 && llabs(sum->limit) < VALUE_LIMIT ? sample : 0;
}

static bool suits(const Engine *engine, const Family *family, const Sum *sum, View sample) {
    if (family->is_negated != (sample & 1)) return false;
    VECTOR_EACH (count, &family->counts)
        if (count->value == value_for(engine, sample)) return false;
    uint32_t known = 0, all = 0;
    for (const Addend *addend = sum->addends; addend < sum->addends + sum->count; addend++) {
        all += owner_of(engine, addend->view) != 0;
        known += table_find(&family->owners, owner_of(engine, addend->view)) != TABLE_NONE;
    }
    return 2 * known > all;
}

static void join(const Engine *engine, Family *family, const Sum *sum, View sample) {
    VECTOR_PUSH(&family->counts, (Count){sum, value_for(engine, sample)});
    for (const Addend *addend = sum->addends; addend < sum->addends + sum->count; addend++) {
        uint32_t owner = owner_of(engine, addend->view);
        if (owner && table_find(&family->owners, owner) == TABLE_NONE) table_push(&family->owners, owner);
    }
}

/* Replaces the factors of an owner's booleans by a line below them: `slope` times the owner, plus the result. */
static Wide fold_booleans(const Engine *engine, uint32_t owner, Wide *factors, bool has_slope) {
    const Variable *variable = &engine->variables[owner];
    Wide *own = factors + variable->first_value, least = WIDE_INFINITY;
    int64_t low = view_low(engine, 2 * owner), high = view_high(engine, 2 * owner);
    Wide slope =
        has_slope && low < high ? (own[high - variable->origin] - own[low - variable->origin]) / (high - low) : 0;
    for (int64_t value = low; value <= high; value++)
        if (affine_allows(engine, (Affine){2 * owner}, value))
            least = wide_min(least, own[value - variable->origin] - slope * value);
    for (uint32_t i = 0; i < variable->value_count; i++) own[i] = 0;
    factors[owner] += slope;
    return least;
}

/* The sums added up as they are, or each times its value's distance from the least. */
static void add_total(Builder *builder, const Family *family, bool is_weighted) {
    Engine *engine = builder->engine;
    uint32_t size = engine->variable_count;
    Wide *factors = memory_allocate(size * sizeof *factors), constant = 0, magnitude = 0, least = WIDE_INFINITY;
    VECTOR_EACH (count, &family->counts) least = wide_min(least, count->value);
    VECTOR_EACH (count, &family->counts) {
        Wide weight = is_weighted ? count->value - least : 1;
        constant -= weight * count->sum->limit;
        for (const Addend *addend = count->sum->addends; addend < count->sum->addends + count->sum->count; addend++)
            factors[addend->view >> 1] += weight * view_signed(addend->view, addend->factor);
    }
    for (uint32_t i = 0; i < family->owners.count; i++)
        constant += fold_booleans(engine, (uint32_t)family->owners.entries[i].key, factors, is_weighted);
    Linear total = {(uint32_t)builder->summands.count, 0, (int64_t)constant};
    for (uint32_t i = 0; i < size; i++) {
        if (!factors[i]) continue;
        magnitude += wide_abs(factors[i]) * (llabs(view_low(engine, 2 * i)) + llabs(view_high(engine, 2 * i)) + 1);
        VECTOR_PUSH(&builder->summands, (Summand){2 * i, (int64_t)factors[i]});
        total.count++;
    }
    if (magnitude + wide_abs(constant) < VALUE_LIMIT) imply_at_most(builder, LITERAL_TRUE, total);
    free(factors);
}

void structure_add_totals(Builder *builder) {
    Engine *engine = builder->engine;
    VECTOR(Family) families = {0};
    VECTOR_EACH (propagator, &engine->propagators) {
        const Sum *sum = sum_of(*propagator);
        View sample = sum && is_true(engine, sum->condition) ? sample_of(engine, sum) : 0;
        if (!sample) continue;
        size_t place = 0;
        while (place < families.count && !suits(engine, &families.items[place], sum, sample)) place++;
        if (place == FAMILY_LIMIT) continue;
        if (place == families.count) VECTOR_PUSH(&families, (Family){.is_negated = sample & 1});
        join(engine, &families.items[place], sum, sample);
    }
    VECTOR_EACH (family, &families) {
        for (int is_weighted = 0; is_weighted < 2 && family->counts.count > 2; is_weighted++)
            add_total(builder, family, is_weighted);
        VECTOR_FREE(&family->counts);
        table_free(&family->owners);
    }
    VECTOR_FREE(&families);
}
