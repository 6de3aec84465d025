/* A conversation with Z3. Its context is made on first use. Each constraint has a scope of its own, so a question
 * keeps what Z3 has learned about the constraints that it shares with the one before. */
#pragma once

#include "vm/solver/patience.h"
#include "vm/solver/walk.h"

typedef struct Session Session;

typedef struct Question {
    const ConstraintList *constraints; /* oldest first */
    /* Bounds that the constraints are known to imply for a variable, which can allow a cheaper encoding. May be NULL.
     */
    Range (*range_of)(void *context, const Term *variable);
    void *context;
} Question;

Session *session_new(void);
void session_free(Session *session);

Verdict session_check(Session *session, Question question, Patience *patience);

/* A variable's value in the model of the last consistent question; false if that did not mention the variable. */
bool session_value(const Session *session, const Term *variable, Bits *value);
