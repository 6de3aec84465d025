/* The exception filters: which are offered, and which the client has turned on. They outlive a restart. */
#pragma once

#include <muli/inspect.h>

#include "lsp/debug/request.h"

struct Session;

typedef struct Filter {
    bool is_on;
    char *condition; /* or NULL */
} Filter;

typedef struct Filters {
    Filter each[MULI_FILTER_COUNT];
} Filters;

/* The defaults, which hold until the client sets its own. */
void filters_reset(Filters *filters);

/* For the capabilities. */
json_t *filters_offered(void);

/* Hands the filters to a program that has just been launched. */
void filters_apply(struct Session *session);

json_t *handle_set_exception_breakpoints(struct Session *session, Request *request);
