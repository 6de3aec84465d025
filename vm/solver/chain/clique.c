/* Programs say "all different" one pair at a time, and pairs alone cannot count: refuting eleven values among ten takes
 * millions of steps. So a hard search first looks for cliques of cells that must differ, and counts their values. */
#include "vm/solver/chain/form.h"
#include "vm/solver/chain/model.h"

enum { VERTEX_LIMIT = 1024, WORDS = VERTEX_LIMIT / 64, LEAST_SIZE = 4, CLIQUES_PER_VERTEX = 2, TRIES_PER_CLIQUE = 4 };

typedef struct VertexSet {
    uint64_t words[WORDS];
} VertexSet;

typedef struct Rivalry {
    CellList cells;
    VertexSet *rivals;    /* of each vertex: those that it must differ from */
    VertexSet *uncovered; /* those of them that share no clique with it yet */
} Rivalry;

static bool set_has(const VertexSet *set, uint32_t vertex) {
    return set->words[vertex / 64] >> vertex % 64 & 1;
}

static bool forbids_equality(const Edge *edge) {
    return edge->offset <= 0 && edge->offset > -SMALL_WIDTH && edge->mask >> -edge->offset & 1;
}

static void find_rivals(Rivalry *rivalry, Store *store, const Component *component) {
    VECTOR_EACH (id, &component->members) {
        Cell *cell = store_cell(store, *id);
        if (cell->edges == TABLE_NONE || cell_is_fixed(cell) || rivalry->cells.count == VERTEX_LIMIT) continue;
        cell->slot = (uint32_t)rivalry->cells.count;
        VECTOR_PUSH(&rivalry->cells, *id);
    }
    size_t count = rivalry->cells.count;
    rivalry->rivals = memory_allocate(2 * (count + 1) * sizeof(VertexSet));
    rivalry->uncovered = rivalry->rivals + count;
    for (size_t i = 0; i < count; i++) {
        EACH_LINK (edge, store->edges, store_cell(store, rivalry->cells.items[i])->edges) {
            uint32_t other = store_cell(store, edge->other)->slot;
            if (other < count && rivalry->cells.items[other] == edge->other && forbids_equality(edge))
                rivalry->rivals[i].words[other / 64] |= UINT64_C(1) << other % 64;
        }
        rivalry->uncovered[i] = rivalry->rivals[i];
    }
}

/* The candidate that keeps the most others, or TABLE_NONE. */
static uint32_t best_candidate(const Rivalry *rivalry, const VertexSet *candidates) {
    uint32_t best = TABLE_NONE;
    int most = -1;
    for (uint32_t vertex = 0; vertex < rivalry->cells.count; vertex++) {
        if (!set_has(candidates, vertex)) continue;
        int kept = 0;
        for (size_t i = 0; 64 * i < rivalry->cells.count; i++)
            kept += __builtin_popcountll(candidates->words[i] & rivalry->rivals[vertex].words[i]);
        if (kept <= most) continue;
        best = vertex;
        most = kept;
    }
    return best;
}

static void grow_clique(Rivalry *rivalry, uint32_t first, uint32_t second, Workspace *workspace) {
    VertexSet candidates = rivalry->rivals[first], members = {0};
    members.words[first / 64] = UINT64_C(1) << first % 64;
    for (uint32_t next = second; next != TABLE_NONE; next = best_candidate(rivalry, &candidates)) {
        members.words[next / 64] |= UINT64_C(1) << next % 64;
        for (size_t i = 0; i < WORDS; i++) candidates.words[i] &= rivalry->rivals[next].words[i];
    }
    Clique clique = {(uint32_t)workspace->clique_cells.count};
    for (uint32_t vertex = 0; vertex < rivalry->cells.count; vertex++) {
        if (!set_has(&members, vertex)) continue;
        for (size_t i = 0; i < WORDS; i++) rivalry->uncovered[vertex].words[i] &= ~members.words[i];
        VECTOR_PUSH(&workspace->clique_cells, rivalry->cells.items[vertex]);
        clique.count++;
    }
    if (clique.count >= LEAST_SIZE)
        VECTOR_PUSH(&workspace->cliques, clique);
    else
        workspace->clique_cells.count = clique.first;
}

void cliques_find(Store *store, Workspace *workspace) {
    Rivalry rivalry = {0};
    find_rivals(&rivalry, store, &workspace->component);
    size_t limit = CLIQUES_PER_VERTEX * rivalry.cells.count, tries = TRIES_PER_CLIQUE * limit;
    for (uint32_t one = 0; one < rivalry.cells.count; one++) {
        for (uint32_t other = one + 1; other < rivalry.cells.count && workspace->cliques.count < limit && tries;
             other++) {
            if (!set_has(&rivalry.uncovered[one], other)) continue;
            grow_clique(&rivalry, one, other, workspace);
            tries--;
        }
    }
    VECTOR_FREE(&rivalry.cells);
    free(rivalry.rivals);
}

/* The values of some cells, as bits from `low` on. */
typedef struct Census {
    Wide low;
    uint64_t some, several; /* the values that one cell has at least, and two */
} Census;

/* False if they do not fit in one word. */
static bool take_census(const Store *store, const CellId *cells, uint32_t count, Census *census) {
    Range span = store_range(store, cells[0]);
    for (uint32_t i = 1; i < count; i++) span = range_join(span, store_range(store, cells[i]));
    if (span.high - span.low >= SMALL_WIDTH) return false;
    *census = (Census){span.low};
    for (uint32_t i = 0; i < count; i++) {
        const Domain *domain = &store_cell(store, cells[i])->domain;
        uint64_t values = domain->bits << (int)(domain->low - span.low);
        census->several |= census->some & values;
        census->some |= values;
    }
    return true;
}

void cliques_add_totals(Store *store, const Workspace *workspace) {
    VECTOR_EACH (clique, &workspace->cliques) {
        const CellId *cells = workspace->clique_cells.items + clique->first;
        Census census;
        if (!take_census(store, cells, clique->count, &census)) continue;
        if ((uint32_t)__builtin_popcountll(census.some) != clique->count) continue;
        Form total, part;
        form_set_constant(&total, 0);
        EACH_BIT (bit, census.some) total.constant -= census.low + bit;
        for (uint32_t i = 0; i < clique->count; i++) {
            if (total.count == FORM_LENGTH) form_collapse(store, &total);
            form_set_cell(&part, cells[i]);
            form_add(&total, &part, 1);
        }
        form_restrict(store, &total, (Range){0, 0});
    }
}

/* Fails if there are fewer values than cells. If there are as many, a value that only one cell has is that cell's. */
static bool count_values(Store *store, const CellId *cells, uint32_t count) {
    Census census;
    if (!take_census(store, cells, count, &census)) return true;
    uint32_t value_count = (uint32_t)__builtin_popcountll(census.some);
    for (uint32_t i = 0; i < count && value_count <= count; i++) {
        Cell *cell = store_cell(store, cells[i]);
        uint64_t own = cell->domain.bits & ~(census.several >> (int)(cell->domain.low - census.low));
        cell->failures += value_count < count;
        if (own && value_count == count && !domain_keep(store, cells[i], own & (own - 1) ? 0 : own)) return false;
    }
    return value_count >= count;
}

bool cliques_propagate(Store *store, const Workspace *workspace, unsigned creep) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        VECTOR_EACH (clique, &workspace->cliques) {
            store->work++;
            if (!count_values(store, workspace->clique_cells.items + clique->first, clique->count)) return false;
            has_changed = has_changed || store->fixed.count;
            if (!store_propagate(store, creep)) return false;
        }
    }
    return true;
}
