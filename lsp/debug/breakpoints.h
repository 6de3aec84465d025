/* Source and function breakpoints as the client set them. They may come before the program and outlive a restart, so
 * they are kept here and handed to each program's debugger. */
#pragma once

#include <muli/inspect.h>

#include "base/map.h"
#include "base/vector.h"
#include "lsp/debug/request.h"

struct Session;

/* It owns the strings of its breakpoints. */
typedef VECTOR(MuliBreakpoint) BreakpointList;

typedef struct Breakpoints {
    Map files; /* from a real path to a BreakpointList */
    BreakpointList functions;
    uint32_t last_id;
} Breakpoints;

/* Hands all breakpoints to a program that has just been launched, and tells the client where they came to stand. */
void breakpoints_bind_all(struct Session *session);

/* Tells the client that a breakpoint has found its place in a class that was loaded later. */
void breakpoints_announce_bound(struct Session *session, uint32_t id, const MuliLocation *location);

json_t *handle_set_breakpoints(struct Session *session, Request *request);
json_t *handle_set_function_breakpoints(struct Session *session, Request *request);
json_t *handle_breakpoint_locations(struct Session *session, Request *request);
