/* What an instruction offers when it meets a symbolic value. It only describes the alternatives: the search takes one,
 * leaves it in Vm.decision, and has the same instruction run again. */
#pragma once

#include "vm/solver/condition.h"

typedef enum BranchKind {
    BRANCH_NONE,
    BRANCH_IF,         /* left `relation` right; or not */
    BRANCH_COMPARE,    /* left < right; ==; > */
    BRANCH_SWITCH,     /* left is one of the table's keys; or none */
    BRANCH_DIVISOR,    /* left != 0; == 0 */
    BRANCH_INDEX,      /* left is 0, 1, ... right - 1; or outside */
    BRANCH_ENUMERATE,  /* left == right; != */
    BRANCH_ARRAY_SIZE, /* left >= 0; < 0 */
    BRANCH_COST,       /* left == right; left `relation` right */
    BRANCH_CASES,      /* each of the booleans in the list right */
    BRANCH_PASS,       /* no choice: the decision that lets a hook go by */
} BranchKind;

/* The keys that do not jump to the default, ascending. */
typedef struct SwitchTable {
    uint32_t count;
    int32_t default_jump;
    bool is_dense; /* the keys are consecutive */
    struct SwitchJump {
        int32_t key, jump;
    } cases[];
} SwitchTable;

typedef struct Branch {
    Term *left;
    union {
        Term *right;
        const SwitchTable *table;
    };
    uint32_t count;   /* of alternatives */
    uint8_t kind;     /* BranchKind */
    uint8_t relation; /* of the first of two alternatives */
    uint8_t doomed;   /* of BRANCH_IF: a bit for each alternative that does nothing but call Muli.fail() */
} Branch;

typedef struct Decision {
    uint8_t kind; /* BranchKind; BRANCH_NONE once it is used */
    uint32_t alternative;
    const Branch *branch;
} Decision;

/* The condition with the constraints of one alternative added: one, or for a switch's default one for each key. */
Condition *branch_constrain(const Branch *branch, uint32_t alternative, Condition *condition);

/* Appends those constraints in Java syntax. */
void branch_format(Buffer *out, const Branch *branch, uint32_t alternative);
