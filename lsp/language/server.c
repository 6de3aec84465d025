#include "lsp/language/server.h"

#include <signal.h>
#include <string.h>

#include "lsp/language/analysis/checker.h"
#include "lsp/language/features/features.h"
#include "lsp/language/lifecycle.h"
#include "lsp/language/running/formatting.h"
#include "lsp/language/running/generation.h"
#include "lsp/language/running/runs.h"
#include "lsp/language/session/progress.h"
#include "lsp/language/settings.h"
#include "protocol/connection.h"

enum { FLUSH_MILLISECONDS = 2000 };

static void handle_execute_command(Request *request) {
    const char *command = json_string_value(json_object_get(request->parameters, "command"));
    if (command && strcmp(command, "muli.run") == 0)
        handle_run_command(request);
    else if (command && strcmp(command, "muli.generateTests") == 0)
        handle_generate_tests_command(request);
    else if (command && strcmp(command, APPLY_EDIT_COMMAND) == 0)
        handle_apply_edit(request);
    else
        request_fail(
            request, ERROR_INVALID_PARAMETERS,
            "the server runs only muli.run and muli.generateTests; to debug, start `muli dap` from your editor");
}

static const RequestType REQUESTS[] = {
    {"initialize", handle_initialize, NEED_NOTHING},
    {"shutdown", handle_shutdown, NEED_NOTHING},
    {"textDocument/hover", handle_hover, NEED_MARKS, .has_position = true},
    {"textDocument/definition", handle_definition, NEED_NAMES, .has_position = true},
    {"textDocument/documentHighlight", handle_highlights, NEED_INDEX, .has_position = true},
    {"textDocument/references", handle_references, NEED_INDEX, .has_position = true},
    {"textDocument/prepareRename", handle_prepare_rename, NEED_INDEX, .has_position = true},
    {"textDocument/rename", handle_rename, NEED_INDEX, .has_position = true},
    {"textDocument/completion", handle_completion, NEED_TEXT, .has_position = true},
    {"textDocument/signatureHelp", handle_signature_help, NEED_TEXT, .has_position = true},
    {"textDocument/codeAction", handle_code_actions, NEED_INDEX},
    {"textDocument/documentSymbol", handle_document_symbols, NEED_INDEX},
    {"textDocument/foldingRange", handle_folding, NEED_TEXT},
    {"textDocument/semanticTokens/full", handle_semantic_tokens, NEED_ANALYSIS},
    {"textDocument/codeLens", handle_code_lenses, NEED_ANALYSIS, .is_about_search = true},
    {"textDocument/inlayHint", handle_inlay_hints, NEED_TEXT, .is_about_search = true},
    {"textDocument/formatting", handle_formatting, NEED_TEXT},
    {"textDocument/rangeFormatting", handle_formatting, NEED_TEXT},
    {"workspace/symbol", handle_workspace_symbols, NEED_NOTHING},
    {"workspace/executeCommand", handle_execute_command, NEED_NOTHING},
    {"muli/regions", handle_regions, NEED_ANALYSIS, .is_about_search = true},
    {"muli/choicePoints", handle_choice_points, NEED_ANALYSIS, .is_about_search = true},
    {"muli/run", handle_run, NEED_NOTHING},
    {"muli/generateTests", handle_generate_tests, NEED_NOTHING},
    {"muli/cancel", handle_cancel_run, NEED_NOTHING},
};

static void on_cancel(Session *session, const json_t *parameters) {
    const json_t *id = json_object_get(parameters, "id");
    if (id) requests_cancel(session, id);
}

static void on_progress_cancelled(Session *session, const json_t *parameters) {
    VECTOR_EACH (request, &session->requests) {
        if (!json_equal(json_object_get((*request)->parameters, "workDoneToken"), json_object_get(parameters, "token")))
            continue;
        json_t *id = json_incref((*request)->id);
        requests_cancel(session, id);
        json_decref(id);
        return;
    }
}

static const struct {
    const char *method;
    void (*handle)(Session *session, const json_t *parameters);
} NOTIFICATIONS[] = {
    {"initialized", on_initialized},
    {"$/cancelRequest", on_cancel},
    {"window/workDoneProgress/cancel", on_progress_cancelled},
    {"textDocument/didOpen", on_opened},
    {"textDocument/didChange", on_changed},
    {"textDocument/didSave", on_saved},
    {"textDocument/didClose", on_closed_document},
    {"workspace/didChangeConfiguration", on_settings},
    {"workspace/didChangeWatchedFiles", on_files_changed},
    {"workspace/didChangeWorkspaceFolders", on_folders_changed},
};

static void leave(void *context, const char *error) {
    Session *session = context;
    if (error) fprintf(stderr, "muli lsp: %s\n", error);
    if (session->phase == PHASE_EXITING) return;
    session_wind_down(session);
    session->phase = PHASE_EXITING;
    uv_stop(session->loop);
}

static void take_request(Session *session, const char *method, json_t *id, json_t *parameters) {
    const RequestType *type = NULL;
    for (size_t i = 0; i < COUNT_OF(REQUESTS); i++) {
        if (strcmp(REQUESTS[i].method, method) == 0) type = &REQUESTS[i];
    }
    char *unknown = string_format("there is no method %s", method);
    if (session->phase == PHASE_NEW && (!type || type->handle != handle_initialize))
        requests_refuse(session, id, ERROR_NOT_INITIALIZED, "the first request must be initialize");
    else if (session->phase == PHASE_SHUT_DOWN)
        requests_refuse(session, id, ERROR_INVALID_REQUEST, "the server has shut down");
    else if (!type)
        requests_refuse(session, id, ERROR_METHOD_NOT_FOUND, unknown);
    else
        requests_accept(session, type, id, parameters);
    free(unknown);
}

static void take_notification(Session *session, const char *method, const json_t *parameters) {
    if (strcmp(method, "exit") == 0) leave(session, NULL);
    for (size_t i = 0; i < COUNT_OF(NOTIFICATIONS) && session->phase == PHASE_RUNNING; i++) {
        if (strcmp(NOTIFICATIONS[i].method, method) == 0) NOTIFICATIONS[i].handle(session, parameters);
    }
}

static void on_message(void *context, json_t *message) {
    Session *session = context;
    const char *method = json_string_value(json_object_get(message, "method"));
    json_t *id = json_object_get(message, "id"), *parameters = json_object_get(message, "params");
    bool is_answer = json_object_get(message, "result") || json_object_get(message, "error");
    if (id && !json_is_string(id) && !json_is_number(id) && !json_is_null(id))
        requests_refuse(session, NULL, ERROR_INVALID_REQUEST, "an id must be a number or a string");
    else if (method && id)
        take_request(session, method, id, parameters);
    else if (method)
        take_notification(session, method, parameters);
    else if (is_answer)
        progress_take_answer(session, message);
    else
        requests_refuse(session, id, ERROR_INVALID_REQUEST, "a message needs a method");
    checker_advance(session);
}

static void on_malformed(void *context, const char *problem) {
    requests_refuse(context, NULL, strcmp(problem, NOT_AN_OBJECT_MESSAGE) == 0 ? ERROR_INVALID_REQUEST : ERROR_PARSE,
                    problem);
}

static void free_session(Session *session) {
    VECTOR_EACH (retired, &session->checker.retired) muli_analysis_class_free(*retired);
    VECTOR_FREE(&session->checker.retired);
    VECTOR_FREE(&session->helper.calls);
    VECTOR_FREE(&session->requests);
    VECTOR_FREE(&session->waiting);
    VECTOR_FREE(&session->runs);
    json_decref(session->helper.library_sources);
    json_decref(session->capabilities);
    json_decref(session->settings.project);
    strings_free(&session->settings.classpath);
    workspace_free(&session->workspace);
}

int language_server_main(int argc, char **argv) {
    (void)argc;
    (void)argv;
    signal(SIGPIPE, SIG_IGN);
    Session session = {.loop = uv_default_loop(), .advance = checker_advance, .exit_status = 1};
    uv_timer_init(session.loop, &session.checker.pause);
    uv_timer_init(session.loop, &session.checker.analysis_pause);
    uv_timer_init(session.loop, &session.throttle);
    uv_timer_init(session.loop, &session.watchdog);
    char *error = NULL;
    session.connection =
        connection_open(session.loop, (ConnectionHandlers){&session, on_message, on_malformed, leave}, &error);
    if (!session.connection) leave(&session, error);
    free(error);
    uv_run(session.loop, UV_RUN_DEFAULT);
    leave(&session, NULL);
    if (session.connection) connection_close(session.connection, FLUSH_MILLISECONDS);
    uv_close((uv_handle_t *)&session.checker.pause, NULL);
    uv_close((uv_handle_t *)&session.checker.analysis_pause, NULL);
    uv_close((uv_handle_t *)&session.throttle, NULL);
    uv_close((uv_handle_t *)&session.watchdog, NULL);
    /* Until the children, which have been killed, are gone. */
    while (uv_run(session.loop, UV_RUN_DEFAULT) != 0) continue;
    free_session(&session);
    return session.exit_status;
}
