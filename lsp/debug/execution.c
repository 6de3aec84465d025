#include "lsp/debug/execution.h"

#include "lsp/debug/listener.h"

enum { STATUS_UNCAUGHT_EXCEPTION = 1 };

void execution_start_if_ready(Session *session) {
    if (session->state != SESSION_CONFIGURING || !session->program || !session->is_configured) return;
    session->state = SESSION_RUNNING;
    client_event(&session->client, "process",
                 json_pack("{s:o, s:s}", "name", json_text(program_name(session->program)), "startMethod", "launch"));
}

static void announce_end(Session *session, bool is_cut_short) {
    Program *program = session->program;
    session->state = SESSION_ENDED;
    if (program->has_ended) return;
    int status = program_end(program);
    if (is_cut_short && program->is_failing && !status) status = STATUS_UNCAUGHT_EXCEPTION;
    terminal_close(&session->terminal);
    client_event(&session->client, "exited", json_pack("{s:i}", "exitCode", status));
    client_event(&session->client, "terminated", NULL);
}

void execution_cancel(Session *session) {
    if (!session->program) return;
    if (!session->program->has_ended) muli_cancel(session->program->vm);
    announce_end(session, true);
}

static bool is_at_end(const MuliStop *stop) {
    return stop->reason == MULI_STOP_EXIT || stop->reason == MULI_STOP_LIMIT;
}

/* Most clients show a stop's description in passing or not at all, so what the user must know goes to the console. */
static void explain_stop(Session *session, const MuliStop *stop) {
    if (is_at_end(stop)) {
        listener_tell_exit_message(session->program);
        client_say(&session->client, "The program %s. %s to end the session.",
                   stop->reason == MULI_STOP_EXIT ? "is done" : "was stopped by a limit",
                   muli_find_search(session->program->vm, 1) ? "Its trees are still there (:tree, :help); continue"
                                                             : "Continue");
    } else if (stop->description && (stop->reason == MULI_STOP_STEP || stop->reason == MULI_STOP_EXPLORE)) {
        client_say(&session->client, "%s", stop->description);
    }
}

static void send_stopped(Session *session) {
    const MuliStop *stop = muli_debug_stop(session_debugger(session));
    json_t *body = json_pack("{s:s, s:i, s:b}", "reason", muli_stop_reason_name(stop->reason), "threadId", THREAD_ID,
                             "allThreadsStopped", true);
    char *description =
        stop->reason == MULI_STOP_LIMIT ? launch_options_reword(stop->description) : string_copy(stop->description);
    if (description) json_object_set_new(body, "description", json_text(description));
    const MuliException *exception =
        stop->reason == MULI_STOP_EXCEPTION ? muli_exception(session_debugger(session)) : NULL;
    session->program->is_failing |= exception && exception->is_uncaught;
    if (exception || description)
        json_object_set_new(body, "text", json_text(exception ? exception->class_name : description));
    free(description);
    if (stop->breakpoint_count) {
        json_t *ids = json_array();
        for (size_t i = 0; i < stop->breakpoint_count; i++)
            json_array_append_new(ids, json_integer(stop->breakpoints[i]));
        json_object_set_new(body, "hitBreakpointIds", ids);
    }
    if (stop->search && stop->node) {
        json_object_set_new(body, "search", json_integer(muli_search_id(stop->search)));
        json_object_set_new(body, "node", json_integer((json_int_t)muli_node_id(stop->node)));
    }
    client_event(&session->client, "stopped", body);
}

void execution_announce_stop(Session *session) {
    const MuliStop *stop = muli_debug_stop(session_debugger(session));
    session->state = SESSION_STOPPED;
    listener_show(session->program, stop->search, stop->node);
    explain_stop(session, stop);
    send_stopped(session);
}

void execution_announce_resume(Session *session) {
    session->state = SESSION_RUNNING;
    client_event(&session->client, "continued",
                 json_pack("{s:i, s:b}", "threadId", THREAD_ID, "allThreadsContinued", true));
}

void execution_announce_change(Session *session) {
    if (session->state == SESSION_STOPPED && session->takes_invalidation)
        client_event(&session->client, "invalidated", json_pack("{s:[s]}", "areas", "variables"));
}

void execution_run(Session *session) {
    Program *program = session->program;
    MuliStatus status = program->debugger ? muli_debug_run(program->debugger) : muli_run(program->vm);
    if (status == MULI_FINISHED || (status == MULI_STOPPED && is_at_end(muli_debug_stop(program->debugger))))
        listener_tell_why(program);
    if (status == MULI_STOPPED) execution_announce_stop(session);
    if (status == MULI_FINISHED) announce_end(session, false);
    if (status == MULI_PAUSED && terminal_is_deserted(&session->terminal)) {
        client_say(&session->client, "The program was ended from its terminal.");
        execution_cancel(session);
    }
}

json_t *handle_pause(Session *session, Request *request) {
    /* A pause that crossed a stop on its way has what it wanted. */
    if (session->state == SESSION_STOPPED) return NULL;
    if (session->state != SESSION_RUNNING || !session_debugger(session)) {
        check_stopped(session, request);
        return NULL;
    }
    muli_debug_halt(session_debugger(session));
    session->after_reply = execution_announce_stop;
    return NULL;
}

json_t *handle_continue(Session *session, Request *request) {
    (void)request;
    session->state = SESSION_RUNNING;
    return json_pack("{s:b}", "allThreadsContinued", true);
}

static json_t *step(Session *session, Request *request, MuliStep kind) {
    MuliHandle target = kind == MULI_STEP_IN ? request_small_number(request, request->arguments, "targetId", 0) : 0;
    if (!request->error && muli_step(session_debugger(session), kind, target, &request->error)) {
        session->state = SESSION_RUNNING;
        return NULL;
    }
    /* nvim-dap takes the program for running once it has sent a step, whatever the answer. */
    request->shows_error = true;
    if (session->resumes_unanswered) session->after_reply = send_stopped;
    return NULL;
}

json_t *handle_next(Session *session, Request *request) {
    return step(session, request, MULI_STEP_OVER);
}

json_t *handle_step_in(Session *session, Request *request) {
    return step(session, request, MULI_STEP_IN);
}

json_t *handle_step_out(Session *session, Request *request) {
    return step(session, request, MULI_STEP_OUT);
}

json_t *handle_step_back(Session *session, Request *request) {
    return step(session, request, MULI_STEP_BACK);
}

json_t *handle_reverse_continue(Session *session, Request *request) {
    return step(session, request, MULI_STEP_REVERSE);
}

json_t *handle_step_in_targets(Session *session, Request *request) {
    MuliVariable scopes[MULI_SCOPE_COUNT];
    MuliHandle frame = request_small_number(request, request->arguments, "frameId", 0);
    /* The alternatives are the same from every frame, but a stale one means that the client is looking at the past. */
    if (request->error || (frame && !muli_scopes(session_debugger(session), frame, scopes, &request->error)))
        return NULL;
    size_t count = 0;
    const MuliStepTarget *alternatives = muli_step_targets(session_debugger(session), &count);
    json_t *targets = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *target = json_pack("{s:I, s:o}", "id", (json_int_t)alternatives[i].handle, "label",
                                   json_text(alternatives[i].label));
        sources_add_range(&session->sources, target, &alternatives[i].location);
        json_array_append_new(targets, target);
    }
    return json_pack("{s:o}", "targets", targets);
}
