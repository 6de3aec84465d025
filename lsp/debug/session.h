/* One debug session: its client, its breakpoints, and the program that it runs. The other files of this folder each
 * serve one group of requests on it.
 *
 * There is one thread. While the program runs, the VM's tick reads the client's requests and serves those that only
 * read; for any other it pauses the VM, and the main loop serves it. Requests are served in the order of arrival. */
#pragma once

#include "lsp/debug/breakpoints.h"
#include "lsp/debug/client.h"
#include "lsp/debug/filters.h"
#include "lsp/debug/locations.h"
#include "lsp/debug/request.h"
#include "lsp/debug/sources.h"
#include "lsp/debug/terminal.h"

/* Branches are not threads, because nvim-dap resumes a second thread that stops. */
enum { THREAD_ID = 1 };

typedef enum SessionState {
    SESSION_NEW,         /* before `initialize` */
    SESSION_CONFIGURING, /* until `launch` and `configurationDone` are both in */
    SESSION_RUNNING,
    SESSION_STOPPED,
    SESSION_ENDED, /* `terminated` was sent; the trees are still there */
} SessionState;

typedef struct Session Session;

struct Session {
    Client client;
    Sources sources;
    Breakpoints breakpoints;
    Filters filters;
    Terminal terminal;     /* a restart keeps it */
    Program *program;      /* NULL before a launch succeeds */
    json_t *configuration; /* the one that `program` came from */
    char *directory;       /* where the adapter began */
    SessionState state;
    bool is_configured;
    bool wants_types;               /* the client shows the types of variables */
    bool takes_invalidation;        /* the client knows the `invalidated` event */
    bool has_terminals;             /* the client serves `runInTerminal` */
    bool resumes_unanswered;        /* the client takes a step for granted before it is answered */
    bool is_leaving;                /* the main loop is to end */
    bool is_serving;                /* the VM works for the first request, or on `why`; the others wait */
    void (*after_reply)(Session *); /* set by a handler for what must follow its response */
    void (*on_tick)(Session *);     /* serves the client while the VM runs */
};

/* Serves a request. Returns the body of the response, which may be NULL, or fails the request. The dispatcher sends
 * the one response either way. */
typedef json_t *Handler(Session *session, Request *request);

static inline MuliDebugger *session_debugger(const Session *session) {
    return session->program ? session->program->debugger : NULL;
}

/* Whether the program is stopped under the debugger. If not, fails the request with what the user can do. */
bool check_stopped(Session *session, Request *request);
