/* The names that variables have been given, and text that uses them. The texts are on the collected heap. */
#pragma once

#include "vm/runtime/vm.h"

/* What is known of where the program keeps one variable. */
typedef struct Alias {
    const void *mark;
    const char *text;     /* NULL while the variable goes by its declared name */
    const Method *method; /* with `height`, the frame from which it was reached; NULL for a static field */
    uint32_t height;
    uint32_t requests;   /* how often it was wanted since it was last found, or since `asker` changed */
    const Method *asker; /* the top frame's when it was last wanted; NULL for a solution */
    uint64_t scan;       /* the last one that found it; 0 if none has */
    uint64_t renamed_in; /* the scan that last changed `text` */
    bool is_passing;     /* it was reached from a variable that a loop declares */
    char declared[];
} Alias;

/* NULL if it has none. The second makes one. */
Alias *alias_of(const Term *variable);
Alias *alias_for(Term *variable);

/* "maths.slot", or else "slot#2". */
void label_format_variable(Buffer *out, const Term *variable);
void label_format_term(Buffer *out, const Term *term);
void label_format_text(Buffer *out, const Vm *vm, const Object *text);
void label_format_constraint(Buffer *out, const Condition *constraint);

/* A quick test of whether label_format_branch() is worth calling. */
bool branch_may_have_label(const Branch *branch);

/* Like branch_format(). False if the text is no different. */
bool label_format_branch(Buffer *out, const Branch *branch, uint32_t alternative);

const char *label_of_variable(const Term *variable);
const char *label_of_constraint(const Condition *constraint);

/* The same with the declared names. */
const char *text_of_constraint(const Condition *constraint);

/* Whether `test` holds for a variable among those that the branch's text shows. It reads only the top of large terms.
 */
bool branch_mentions(const Branch *branch, bool (*test)(void *context, Term *variable), void *context);
