#include "lsp/language/running/runs.h"

#include <signal.h>
#include <string.h>

#include "lsp/compiler/installation.h"
#include "lsp/language/running/child.h"
#include "lsp/language/running/hints.h"
#include "protocol/connection.h"

enum { CANCEL_MILLISECONDS = 3000, MOST_MESSAGES = 20, BACKLOG_LIMIT = 1 << 20, THROTTLE_MILLISECONDS = 10 };

typedef struct Run {
    Session *session;
    Child *child;
    int id;
    bool speaks_in_messages; /* to a client that has no plug-in */
    size_t solutions;
    Buffer output; /* what such a client is shown if the run goes wrong */
    Buffer line;   /* of its events, as far as it has come */
    json_t *overlays;
    bool wants_profile; /* the client; the hints always do */
} Run;

static void cancel(Run *run) {
    child_signal(run->child, SIGINT);
    child_set_deadline(run->child, CANCEL_MILLISECONDS);
}

/* Such a client has no way to cancel, so a search ends when it has shown enough solutions. */
static void tell(Run *run, const char *event, const json_t *body) {
    const char *output = json_string_value(json_object_get(body, "output"));
    if (output) client_log(run->session, output);
    if (output && run->output.length < BUFSIZ) buffer_add(&run->output, output);
    if (strcmp(event, "muli/solution") != 0 || ++run->solutions > MOST_MESSAGES) return;
    client_show(run->session, MESSAGE_INFO, "Solution %zu: %s", run->solutions,
                json_string_value(json_object_get(body, "text")));
    if (run->solutions == MOST_MESSAGES) cancel(run);
}

static void forward(Run *run, const char *event, json_t *body) {
    if (run->speaks_in_messages) {
        tell(run, event, body);
        return;
    }
    json_object_set_new(body, "run", json_integer(run->id));
    client_notify(run->session, event, json_incref(body));
}

static void on_throttle(uv_timer_t *timer) {
    Session *session = timer->data;
    if (connection_backlog(session->connection) > BACKLOG_LIMIT) return;
    uv_timer_stop(timer);
    VECTOR_EACH (run, &session->runs) child_set_paused((*run)->child, false);
}

/* A slow client slows the program down, rather than growing a queue here. */
static void keep_pace(Run *run) {
    Session *session = run->session;
    if (session->phase != PHASE_RUNNING || connection_backlog(session->connection) <= BACKLOG_LIMIT) return;
    child_set_paused(run->child, true);
    session->throttle.data = session;
    uv_timer_start(&session->throttle, on_throttle, THROTTLE_MILLISECONDS, THROTTLE_MILLISECONDS);
}

static bool has_run_as_it_is(const Document *document, const void *context) {
    const Run *run = context;
    const json_t *text = json_object_get(run->overlays, document->path);
    return text ? strcmp(json_string_value(text), document->text.bytes.data) == 0 : !document->is_open;
}

static void take_event(Run *run, const json_t *message) {
    const char *event = json_string_value(json_object_get(message, "event"));
    json_t *body = json_object_get(message, "body");
    if (!event || !json_is_object(body)) return;
    bool is_profile = strcmp(event, "muli/profile") == 0;
    if (is_profile) hints_replace(&run->session->workspace, body, has_run_as_it_is, run);
    if (is_profile && run->session->phase == PHASE_RUNNING) client_refresh(run->session, "inlayHint");
    if (!is_profile || run->wants_profile) forward(run, event, body);
    keep_pace(run);
}

static void on_output(void *context, const char *bytes, size_t length) {
    Run *run = context;
    for (const char *newline; (newline = memchr(bytes, '\n', length)); bytes = newline + 1) {
        buffer_append(&run->line, bytes, newline - bytes);
        length -= newline + 1 - bytes;
        json_t *message = json_loadb(run->line.data, run->line.length, JSON_ALLOW_NUL, NULL);
        take_event(run, message);
        json_decref(message);
        buffer_truncate(&run->line, 0);
    }
    buffer_append(&run->line, bytes, length);
}

static void report_end(Run *run, int status) {
    if (!run->speaks_in_messages)
        client_notify(run->session, "muli/runEnded", json_pack("{si si}", "run", run->id, "exitCode", status));
    else if (run->solutions >= MOST_MESSAGES)
        client_show(run->session, MESSAGE_INFO, "Stopped after %d solutions; `muli search` lists them all.",
                    MOST_MESSAGES);
    else if (status != 0 || run->solutions == 0)
        client_show(run->session, status ? MESSAGE_ERROR : MESSAGE_INFO,
                    "The run ended with status %d and %zu solutions. %s", status, run->solutions,
                    buffer_text(&run->output));
}

static void on_run_ended(void *context, int status, const char *errors) {
    Run *run = context;
    Session *session = run->session;
    json_t *output = *errors ? json_pack("{ss so}", "category", "stderr", "output", json_text(errors)) : NULL;
    if (output) forward(run, "muli/output", output);
    json_decref(output);
    report_end(run, status);
    VECTOR_EACH (entry, &session->runs) {
        if (*entry == run) *entry = VECTOR_POP(&session->runs);
    }
    buffer_free(&run->output);
    buffer_free(&run->line);
    json_decref(run->overlays);
    free(run);
}

static json_t *open_texts(const Workspace *workspace) {
    json_t *texts = json_object();
    VECTOR_EACH (entry, &workspace->documents) {
        const Buffer *bytes = &(*entry)->text.bytes;
        if ((*entry)->is_open) json_object_set_new(texts, (*entry)->path, json_stringn(bytes->data, bytes->length));
    }
    return texts;
}

static void send_launch(Run *run, json_t *given) {
    json_t *launch = json_pack("{sO}", "overlays", run->overlays);
    json_object_update(launch, run->session->settings.project);
    json_object_update(launch, given);
    const json_t *profile = json_object_get(launch, "profile");
    run->wants_profile = json_is_true(profile);
    /* Any other value is the launch's to refuse. */
    if (!profile || json_is_false(profile) || json_is_null(profile))
        json_object_set_new(launch, "profile", json_true());
    if (run->speaks_in_messages) json_object_del(launch, "compact");
    if (run->speaks_in_messages) json_object_del(launch, "columns");
    char *text = json_dumps(launch, JSON_COMPACT);
    child_write(run->child, text, strlen(text));
    child_close_input(run->child);
    free(text);
    json_decref(launch);
}

static void start(Request *request, json_t *launch, bool speaks_in_messages) {
    Session *session = request->session;
    if (!json_is_string(json_object_get(launch, "program"))) {
        request_fail(request, ERROR_INVALID_PARAMETERS, "a launch configuration needs \"program\", the file to run");
        return;
    }
    Run *run = memory_allocate(sizeof *run);
    char *executable = own_executable(), *error = NULL;
    const char *folder = session->workspace.folders.count > 0 ? session->workspace.folders.items[0] : NULL;
    Child *child =
        child_start(session->loop, (ChildCommand){(char *[]){executable, "launch", NULL}, .directory = folder},
                    (ChildListener){on_output, on_run_ended, run}, &error);
    free(executable);
    if (!child) {
        request_fail(request, ERROR_FAILED, "%s", error);
        free(error);
        free(run);
        return;
    }
    *run = (Run){session, child, ++session->last_run, speaks_in_messages, .overlays = open_texts(&session->workspace)};
    VECTOR_PUSH(&session->runs, run);
    send_launch(run, launch);
    request_reply(request, json_pack("{si}", "run", run->id));
}

void handle_run(Request *request) {
    start(request, request->parameters, false);
}

void handle_run_command(Request *request) {
    start(request, json_array_get(json_object_get(request->parameters, "arguments"), 0), true);
}

/* A run that has ended meanwhile is no error. */
void handle_cancel_run(Request *request) {
    json_int_t id = json_integer_value(json_object_get(request->parameters, "run"));
    VECTOR_EACH (run, &request->session->runs) {
        if ((*run)->id == id) cancel(*run);
    }
    if (id >= 1 && id <= request->session->last_run)
        request_reply(request, NULL);
    else
        request_fail(request, ERROR_INVALID_PARAMETERS, "there is no run %lld", id);
}

void runs_kill(Session *session) {
    VECTOR_EACH (run, &session->runs) {
        child_set_paused((*run)->child, false);
        child_signal((*run)->child, SIGKILL);
    }
}
