/* All state of one language server. Everything runs on the loop's thread, except the data-flow analysis itself. */
#pragma once

#include "lsp/language/documents/workspace.h"
#include <uv.h>

#include "lsp/compiler/files.h"

typedef struct Session Session;
typedef struct Request Request;

/* Gets the helper's answer, or NULL if the helper died first. */
typedef void HelperCallback(Session *session, void *context, const json_t *answer);

typedef struct HelperCall {
    HelperCallback *callback;
    void *context;
} HelperCall;

typedef struct Helper {
    struct Resident *resident; /* NULL while there is no process */
    VECTOR(HelperCall) calls;  /* unanswered, oldest first */
    int failed_starts;
    int drafts; /* counts the sets of drafts; the helper keeps only the last */
    bool has_answered, is_retiring;
    bool is_unavailable;                     /* the user has been told why; a change of settings tries again */
    json_t *library_types, *library_sources; /* answers that hold as long as the settings do */
} Helper;

typedef struct Checker {
    uv_timer_t pause, analysis_pause; /* active for a moment after an edit */
    bool is_compiling, is_analysing;
    VECTOR(MuliAnalysisClass *) retired; /* replaced while an analysis may still read them */
} Checker;

typedef enum ProgressState {
    PROGRESS_IDLE,
    PROGRESS_ASKED,
    PROGRESS_REFUSED,
    PROGRESS_GRANTED,
    PROGRESS_SHOWN
} ProgressState;

typedef struct Progress {
    ProgressState state;
    int token, request, percent;
    size_t total;
} Progress;

typedef struct Settings {
    json_t *project;                             /* classpath, sourcePath, jdk and encoding, with absolute paths */
    uint64_t diagnostics_delay, compile_timeout; /* in milliseconds */
    Strings classpath;                           /* the same as in `project` */
    bool leaves_java; /* to another language server, but for the lenses and marks of search */
    bool shows_explore, shows_tests;
} Settings;

typedef enum Phase { PHASE_NEW, PHASE_RUNNING, PHASE_SHUT_DOWN, PHASE_EXITING } Phase;

struct Session {
    uv_loop_t *loop;
    struct Connection *connection;
    void (*advance)(Session *session); /* starts what is due; for what ends by itself, such as an analysis */
    Phase phase;
    int exit_status;
    json_t *capabilities; /* the client's */
    Encoding encoding;
    Settings settings;
    Workspace workspace;
    Helper helper;
    Checker checker;
    Progress progress;
    uv_timer_t watchdog; /* looks whether the editor still runs */
    int editor_process;
    VECTOR(Request *) requests; /* all that are not freed yet */
    VECTOR(Request *) waiting;  /* those whose need is not met */
    VECTOR(struct Run *) runs;
    uv_timer_t throttle; /* active while runs wait for the client to catch up */
    int last_run, last_request;
};

static inline bool session_leaves(const Session *session, const Document *document) {
    return session->settings.leaves_java && ends_with(document->path, ".java");
}
