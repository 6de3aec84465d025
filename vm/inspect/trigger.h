/* What decides whether reaching a breakpoint or a filter stops: a condition, a hit count, and a message to log. */
#pragma once

#include "vm/inspect/evaluator.h"

typedef struct LogPart {
    const char *text;             /* comes first */
    const Expression *expression; /* may be NULL */
} LogPart;

/* {0} always holds. */
typedef struct Trigger {
    Arena arena;
    const Expression *condition;
    char comparison; /* of the hit count: one of = < > %, or NUL */
    uint64_t operand, hits;
    VECTOR(LogPart) log;
} Trigger;

typedef struct Judgement {
    bool holds;
    const char *error; /* why the condition could not be evaluated */
    bool lacks_name;
} Judgement;

/* Each text may be NULL or empty. Returns what is wrong with them, or NULL; trigger_free() is due either way. */
const char *trigger_parse(Trigger *trigger, const char *condition, const char *hit_condition, const char *log_message);
void trigger_free(Trigger *trigger);

/* A condition on symbolic values holds unless the solver rules it out. */
Judgement trigger_judge(const Trigger *trigger, const Scope *scope);

/* Counts a hit, and says whether it is one of those asked for. */
bool trigger_count(Trigger *trigger);

const char *trigger_message(const Trigger *trigger, const Scope *scope);

/* How the value of an expression reads. The evaluator must not have ended. */
const char *display_answer(const Evaluator *evaluator, const Expression *expression, Typed answer, size_t limit);
