/* The constraint store. A cell is a free variable, or a function of older cells over exact integers; equal definitions
 * share a cell. Every constraint either narrows the domain of one cell or is an edge, which forbids some differences
 * between two cells with small domains. All of it is undone newest first.
 *
 * Each cell also has a value in the model. Values obey the definitions, and all constraints but those on the suspects.
 * A model of a condition is one of its ancestors too, so backtracking leaves values alone. */
#pragma once

#include "vm/solver/walk.h"

typedef uint32_t CellId;

enum { SMALL_WIDTH = 64 };

typedef struct Domain {
    Wide low, high; /* both are members */
    /* Up to SMALL_WIDTH wide: bit i says whether low + i is a member. Wider: 0, and the store lists the holes. */
    uint64_t bits;
} Domain;

typedef enum CellKind {
    CELL_VARIABLE,
    CELL_SUM,       /* of multiples of cells, and a constant */
    CELL_PRODUCT,   /* this and the following have the operands `left` and `right` */
    CELL_QUOTIENT,  /* truncating */
    CELL_REMAINDER, /* with the sign of the dividend */
    CELL_FLOOR,     /* the quotient by a positive constant, rounded down */
    CELL_OPERATION, /* term_apply on ranks; a unary operator has the same cell twice */
    CELL_OVERFLOW,  /* 1 if the operation overflows, else 0 */
    CELL_TEST,      /* 1 if left <= right, or left == right, as `operation` says; right is a constant */
    CELL_FUNCTION,  /* a table's entry for one operand */
    CELL_CHOICE,    /* this and the following list their operands in `sum`. The first picks one of the others */
    CELL_DISTINCT,  /* 1 if no two are equal, else 0 */
    CELL_FMA,       /* on ranks of the type that `sum` has as its constant */
} CellKind;

typedef struct Monomial {
    Wide coefficient;
    CellId cell;
} Monomial;

/* A linear expression whose monomials are in the store. */
typedef struct Sum {
    Wide constant;
    uint32_t first, count;
} Sum;

typedef struct Operation {
    CellId left, right;
    uint8_t operation;          /* TermOperator */
    uint8_t type, operand_type; /* PrimitiveType */
} Operation;

typedef struct Function {
    CellId operand;
    const Piecewise *pieces; /* or NULL, and then it is a look-up in */
    const Term *constants;   /* a list */
} Function;

typedef struct Cell {
    Domain domain;
    uint64_t saved_in; /* the epoch in which the trail last took the domain */
    Wide value;
    uint32_t edges, users, holes; /* the newest of each, or TABLE_NONE */
    uint32_t failures;            /* how often it took part in one, which guides the search */
    uint32_t slot;                /* its number in whatever is being built from a component */
    uint8_t kind;                 /* CellKind */
    uint8_t height;               /* of a part of a long sum: above that of its operands */
    bool is_queued, is_member : 1, is_listed : 1;
    union {
        Term *variable;
        Sum sum;
        Operation operation;
        Function function;
    };
} Cell;

/* `other` is not `owner` + `offset` + i for any bit i of `mask`. */
typedef struct Edge {
    CellId other;
    uint32_t next;
    int64_t offset;
    uint64_t mask;
    CellId owner;
    uint32_t replaced; /* the owner's newest edge before this one */
} Edge;

/* The definition of `user` mentions `operand`. */
typedef struct Use {
    CellId operand, user;
    uint32_t next;
} Use;

typedef struct Hole {
    Wide value;
    CellId cell;
    uint32_t next;
} Hole;

typedef struct SavedDomain {
    Domain domain;
    CellId cell;
} SavedDomain;

typedef struct StoreMark {
    uint32_t trail, cells, monomials, edges, uses, holes, terms, suspects, arithmetic_count;
} StoreMark;

typedef VECTOR(CellId) CellList;

typedef struct Store {
    VECTOR(Cell) cells;
    Table definitions; /* indexes `cells` */
    VECTOR(Monomial) monomials;
    VECTOR(Edge) edges;
    VECTOR(Use) uses;
    VECTOR(Hole) holes;
    Table hole_index;
    VECTOR(SavedDomain) trail;
    uint64_t epoch;

    Walk terms;
    VECTOR(Sum) forms;         /* of `terms`: each equals its term modulo 2^32 or 2^64 */
    uint32_t arithmetic_count; /* of those terms that are + - * or negation */

    CellList suspects;
    bool has_failed;   /* some domain would be empty; it stays as it was */
    bool is_for_label; /* see Patience */

    CellList fixed;  /* whose edges are still to be followed */
    CellList queue;  /* whose definitions are still to be propagated */
    unsigned creep;  /* how many more slight changes of wide domains this round of propagation passes on */
    uint64_t work;   /* counts propagations */
    uint64_t chores; /* counts the steps of everything else that can take long */
} Store;

static inline Cell *store_cell(const Store *store, CellId id) {
    return &store->cells.items[id];
}

static inline const Monomial *sum_monomials(const Store *store, Sum sum) {
    return store->monomials.items + sum.first;
}

static inline bool cell_is_fixed(const Cell *cell) {
    return cell->domain.bits == 1;
}

static inline bool cell_is_small(const Cell *cell) {
    return cell->domain.bits;
}

static inline bool cell_has_listed_holes(const Cell *cell) {
    return cell->holes != TABLE_NONE;
}

static inline Range cell_range(const Cell *cell) {
    return (Range){cell->domain.low, cell->domain.high};
}

static inline Range store_range(const Store *store, CellId id) {
    return cell_range(store_cell(store, id));
}

static inline bool cell_lists_operands(const Cell *cell) {
    return cell->kind == CELL_SUM || cell->kind >= CELL_CHOICE;
}

static inline uint32_t cell_operand_count(const Cell *cell) {
    if (cell_lists_operands(cell)) return cell->sum.count;
    if (cell->kind == CELL_FUNCTION) return 1;
    return cell->kind == CELL_VARIABLE ? 0 : 2;
}

static inline CellId cell_operand(const Store *store, const Cell *cell, uint32_t index) {
    if (cell_lists_operands(cell)) return sum_monomials(store, cell->sum)[index].cell;
    if (cell->kind == CELL_FUNCTION) return cell->function.operand;
    return index ? cell->operation.right : cell->operation.left;
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define EACH_LINK(link, pool, newest)                                                                                  \
    for (const __typeof__(*(pool).items) *link = (newest) == TABLE_NONE ? NULL : &(pool).items[newest]; link;          \
         link = link->next == TABLE_NONE ? NULL : &(pool).items[link->next])
#define EACH_BIT(bit, set)                                                                                             \
    for (uint64_t bit##_rest = (set), bit = 0; bit##_rest && (bit = (uint64_t)__builtin_ctzll(bit##_rest), true);      \
         bit##_rest &= bit##_rest - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* store.c */

/* Adds a cell with this definition and domain. Pointers to cells do not survive it. */
CellId store_add_cell(Store *store, Cell definition, uint64_t hash, Range range);

/* Forbids `other` == `one` + `offset`. Both are small and within the range of int. */
void store_add_edge(Store *store, CellId one, CellId other, int64_t offset);

StoreMark store_mark(Store *store);
void store_rewind(Store *store, const StoreMark *mark);

/* The same for the bounds and bits of domains alone, which is all that propagation changes. */
uint32_t store_mark_domains(Store *store);
void store_rewind_domains(Store *store, uint32_t mark);
void store_free(Store *store);

/* domain.c. Those that narrow a domain return false if the store fails. */

bool domain_contains(const Store *store, CellId id, Wide value);

/* The member nearest to a value; of two, the greater. */
Wide domain_nearest(const Store *store, CellId id, Wide value);
bool domain_narrow(Store *store, CellId id, Range range);
bool domain_remove(Store *store, CellId id, Wide value);

/* Does so unless it would take a hole, which propagation must not make. */
bool domain_avoid(Store *store, CellId id, Wide value);

/* Moves the bounds to the nearest values that are congruent to `residue`. */
bool domain_align(Store *store, CellId id, Wide modulus, Wide residue);

/* Of a small domain, keeps the members whose bits are set. */
bool domain_keep(Store *store, CellId id, uint64_t bits);
void store_enqueue(Store *store, CellId id);

/* propagate.c */

/* Runs until nothing changes, but passes on at most `creep` slight changes of wide domains: x < y < x would otherwise
 * take 2^31 steps. Once all variables are fixed, all cells are, and every constraint has been checked. */
bool store_propagate(Store *store, unsigned creep);

/* The members of `other` that an edge forbids where its owner has this value, as bits of its domain. */
static inline uint64_t edge_forbidden(const Edge *edge, Wide owner, Wide other_low) {
    int64_t shift = (int64_t)owner + edge->offset - (int64_t)other_low;
    if (shift <= -SMALL_WIDTH || shift >= SMALL_WIDTH) return 0;
    return shift >= 0 ? edge->mask << shift : edge->mask >> -shift;
}

/* The propagators of definitions */

bool propagate_sum(Store *store, CellId id);
bool propagate_product(Store *store, CellId id);
bool propagate_quotient(Store *store, CellId id);
bool propagate_remainder(Store *store, CellId id);
bool propagate_floor(Store *store, CellId id);
bool propagate_overflow(Store *store, CellId id);
bool propagate_operation(Store *store, CellId id);
bool propagate_floating(Store *store, CellId id);
bool propagate_fma(Store *store, CellId id);
bool propagate_library_call(Store *store, CellId id);
bool propagate_test(Store *store, CellId id);
bool propagate_function(Store *store, CellId id);
bool propagate_choice(Store *store, CellId id);
bool propagate_distinct(Store *store, CellId id);

/* The values of some kinds of cell. */
Wide fma_of_ranks(const Cell *cell, Wide factor, Wide cofactor, Wide addend);
Wide function_apply(const Function *function, Wide operand);
bool operands_differ(const Store *store, const Cell *cell);

/* The value of a cell that has two operands. */
Wide cell_apply(const Cell *cell, Wide left, Wide right);

/* The value of a defined cell from the values of its operands in the model. */
Wide cell_compute(const Store *store, const Cell *cell);
