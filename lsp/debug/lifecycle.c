#include "lsp/debug/lifecycle.h"

#include <string.h>

#include "lsp/debug/execution.h"

static json_t *capabilities(void) {
    static const char *const supported[] = {
        "supportsBreakpointLocationsRequest",
        "supportsCancelRequest",
        "supportsCompletionsRequest",
        "supportsConditionalBreakpoints",
        "supportsConfigurationDoneRequest",
        "supportsDelayedStackTraceLoading",
        "supportsEvaluateForHovers",
        "supportsExceptionFilterOptions",
        "supportsExceptionInfoRequest",
        "supportsFunctionBreakpoints",
        "supportsHitConditionalBreakpoints",
        "supportsLogPoints",
        "supportsRestartRequest",
        "supportsStepBack",
        "supportsStepInTargetsRequest",
        "supportsTerminateRequest",
    };
    json_t *body =
        json_pack("{s:o, s:[sss], s:[{s:s, s:s, s:s, s:[s]}, {s:s, s:s, s:s, s:[s]}]}", "exceptionBreakpointFilters",
                  filters_offered(), "completionTriggerCharacters", ".", ":", "$", "breakpointModes",
                  /* A client takes the first mode as the default. */
                  "mode", "line", "label", "Line", "description", "Stop before the line runs, on every path",
                  "appliesTo", "source", "mode", "choice", "label", "Choice", "description",
                  "Stop where the line makes a choice, before any alternative is taken", "appliesTo", "source");
    for (size_t i = 0; i < COUNT_OF(supported); i++) json_object_set_new(body, supported[i], json_true());
    return body;
}

static void announce_initialized(Session *session) {
    client_event(&session->client, "initialized", NULL);
}

json_t *handle_dap_initialize(Session *session, Request *request) {
    const json_t *arguments = request->arguments;
    if (session->state != SESSION_NEW) return request_refuse(request, "the session is initialized already");
    session->sources.first_line = request_flag(request, arguments, "linesStartAt1", true);
    session->sources.first_column = request_flag(request, arguments, "columnsStartAt1", true);
    session->sources.uses_uris = strcmp(request_text(request, arguments, "pathFormat", "path"), "uri") == 0;
    session->wants_types = request_flag(request, arguments, "supportsVariableType", false);
    session->takes_invalidation = request_flag(request, arguments, "supportsInvalidatedEvent", false);
    session->has_terminals = request_flag(request, arguments, "supportsRunInTerminalRequest", false);
    session->resumes_unanswered = strcmp(request_text(request, arguments, "clientID", ""), "neovim") == 0;
    if (request->error) return NULL;
    session->state = SESSION_CONFIGURING;
    session->after_reply = announce_initialized;
    return capabilities();
}

/* The program that runs is only given up once its successor has compiled, so a typing error costs no session. */
static bool replace_program(Session *session, Request *request, json_t *configuration) {
    request->shows_error = true;
    Program *program = program_prepare(session, request, configuration);
    if (!program) return false;
    Program *old = session->program;
    if (old && !old->has_ended) {
        muli_cancel(old->vm);
        program_end(old);
    }
    program_release(old);
    if (!program->uses_terminal) terminal_close(&session->terminal);
    session->program = program;
    program_activate(program);
    json_incref(configuration);
    json_decref(session->configuration);
    session->configuration = configuration;
    return true;
}

static void configure_and_start(Session *session) {
    breakpoints_bind_all(session);
    filters_apply(session);
    execution_start_if_ready(session);
}

json_t *handle_launch(Session *session, Request *request) {
    if (session->program) return request_refuse(request, "a program is launched already. Restart it instead");
    if (replace_program(session, request, request->arguments)) session->after_reply = configure_and_start;
    return NULL;
}

json_t *handle_configuration_done(Session *session, Request *request) {
    (void)request;
    session->is_configured = true;
    session->after_reply = execution_start_if_ready;
    return NULL;
}

json_t *handle_restart(Session *session, Request *request) {
    if (!session->program) return request_refuse(request, "no program was launched, so there is none to restart");
    json_t *latest = request_object(request, request->arguments, "arguments");
    if (request->error || !replace_program(session, request, latest ? latest : session->configuration)) return NULL;
    /* Without this the client goes on showing the old stop. */
    if (session->state == SESSION_STOPPED) execution_announce_resume(session);
    session->state = SESSION_CONFIGURING;
    session->after_reply = configure_and_start;
    return NULL;
}

static void announce_nothing_ran(Session *session) {
    client_event(&session->client, "exited", json_pack("{s:i}", "exitCode", 0));
    client_event(&session->client, "terminated", NULL);
}

json_t *handle_terminate(Session *session, Request *request) {
    (void)request;
    /* The client waits for `terminated` in either case. */
    session->after_reply = session->program ? execution_cancel : announce_nothing_ran;
    return NULL;
}

json_t *handle_disconnect(Session *session, Request *request) {
    (void)request;
    /* Clients kill the adapter as soon as they have the answer, so the recording must be whole before that. */
    execution_cancel(session);
    session->is_leaving = true;
    return NULL;
}
