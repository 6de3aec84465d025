#include "lsp/debug/dispatch.h"

#include <string.h>

#include "lsp/debug/completions.h"
#include "lsp/debug/console.h"
#include "lsp/debug/execution.h"
#include "lsp/debug/find.h"
#include "lsp/debug/lifecycle.h"
#include "lsp/debug/stack.h"
#include "lsp/debug/trees.h"
#include "lsp/debug/variables.h"

typedef enum Need {
    NEEDS_NOTHING, /* safe inside the VM's callbacks */
    NEEDS_PAUSE,   /* the VM must be out of muli_run(), and goes on afterwards */
    NEEDS_STOP,    /* refused unless the program is stopped */
} Need;

typedef struct Command {
    const char *name;
    Handler *handler;
    Need need;
} Command;

/* The client has marked the request when this one arrived, if it was still waiting. */
static json_t *handle_cancel(Session *session, Request *request) {
    (void)session, (void)request;
    return NULL;
}

static json_t *handle_attach(Session *session, Request *request) {
    (void)session;
    request->shows_error = true;
    return request_refuse(request, "Muli cannot attach to a running program. Use \"request\": \"launch\"");
}

static const Command commands[] = {
    {"initialize", handle_dap_initialize, NEEDS_NOTHING},
    {"launch", handle_launch, NEEDS_PAUSE},
    {"attach", handle_attach, NEEDS_NOTHING},
    {"configurationDone", handle_configuration_done, NEEDS_NOTHING},
    {"restart", handle_restart, NEEDS_PAUSE},
    {"terminate", handle_terminate, NEEDS_PAUSE},
    {"disconnect", handle_disconnect, NEEDS_PAUSE},
    {"cancel", handle_cancel, NEEDS_NOTHING},
    {"setBreakpoints", handle_set_breakpoints, NEEDS_PAUSE},
    {"setFunctionBreakpoints", handle_set_function_breakpoints, NEEDS_PAUSE},
    {"setExceptionBreakpoints", handle_set_exception_breakpoints, NEEDS_PAUSE},
    {"breakpointLocations", handle_breakpoint_locations, NEEDS_PAUSE},
    {"pause", handle_pause, NEEDS_PAUSE},
    {"continue", handle_continue, NEEDS_STOP},
    {"next", handle_next, NEEDS_STOP},
    {"stepIn", handle_step_in, NEEDS_STOP},
    {"stepOut", handle_step_out, NEEDS_STOP},
    {"stepBack", handle_step_back, NEEDS_STOP},
    {"reverseContinue", handle_reverse_continue, NEEDS_STOP},
    {"stepInTargets", handle_step_in_targets, NEEDS_STOP},
    {"threads", handle_threads, NEEDS_NOTHING},
    {"stackTrace", handle_stack_trace, NEEDS_STOP},
    {"source", handle_source, NEEDS_NOTHING},
    {"exceptionInfo", handle_exception_info, NEEDS_STOP},
    {"scopes", handle_scopes, NEEDS_STOP},
    {"variables", handle_variables, NEEDS_STOP},
    {"evaluate", handle_evaluate, NEEDS_NOTHING},
    {"completions", handle_completions, NEEDS_NOTHING},
    {"muli/subtree", handle_subtree, NEEDS_NOTHING},
    {"muli/profile", handle_profile, NEEDS_NOTHING},
    {"muli/find", handle_find_nodes, NEEDS_PAUSE},
    {"muli/setStrategy", handle_set_strategy, NEEDS_PAUSE},
    /* These check for a stop themselves, because the debug console calls them too. */
    {"muli/goto", handle_goto, NEEDS_NOTHING},
    {"muli/explore", handle_explore, NEEDS_NOTHING},
    {"muli/explain", handle_explain, NEEDS_NOTHING},
    {"muli/why", handle_why, NEEDS_NOTHING},
    {"muli/compare", handle_compare, NEEDS_NOTHING},
};

static const Command *command_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i].name, name) == 0) return &commands[i];
    }
    return NULL;
}

static json_t *run_handler(Session *session, const Message *message, Request *request) {
    const Command *command = command_named(message->command);
    if (message->is_cancelled) return request_refuse(request, "cancelled");
    if (!command) return request_refuse(request, "the request \"%.80s\" is not supported", message->command);
    if (session->state == SESSION_NEW && command->handler != handle_dap_initialize &&
        command->handler != handle_disconnect)
        return request_refuse(request, "the first request must be \"initialize\"");
    request->arguments = request_object(request, message->whole, "arguments");
    uint64_t thread = request_number(request, request->arguments, "threadId", THREAD_ID);
    /* Clients write 0 where they have no thread in mind. */
    if (thread > THREAD_ID) request_refuse(request, "there is no thread %llu, only 1", (unsigned long long)thread);
    if (request->error || (command->need == NEEDS_STOP && !check_stopped(session, request))) return NULL;
    return command->handler(session, request);
}

/* False if the request needs nodes that the VM only gives out when it is paused. */
static bool serve(Session *session) {
    const Message *message = session->client.first;
    Request request = {0};
    session->is_serving = true;
    json_t *body = run_handler(session, message, &request);
    session->is_serving = false;
    if (session->program && muli_has_withheld_nodes(session->program->vm)) {
        json_decref(body);
        free(request.error);
        return false;
    }
    if (request.error) {
        json_decref(body);
        client_refuse(&session->client, request.needs_stop ? "notStopped" : NULL,
                      message->is_cancelled ? "cancelled" : request.error, request.shows_error);
        free(request.error);
    } else {
        client_reply(&session->client, body);
    }
    void (*after_reply)(Session *) = session->after_reply;
    session->after_reply = NULL;
    if (after_reply) after_reply(session);
    return true;
}

void dispatch_all(Session *session) {
    while (!session->is_leaving && session->client.first) serve(session);
}

static bool needs_pause(const Message *message) {
    const Command *command = command_named(message->command);
    if (!command) return false;
    if (command->handler != handle_evaluate) return command->need == NEEDS_PAUSE;
    return console_needs_pause(
        json_string_value(json_object_get(json_object_get(message->whole, "arguments"), "expression")));
}

void dispatch_while_running(Session *session) {
    Client *client = &session->client;
    client_poll(client);
    if (session->is_serving) {
        /* The VM is working on an answer, which only the client's loss of interest cuts short. */
        if ((client->first && client->first->is_cancelled) || client_is_leaving(client))
            muli_pause(session->program->vm);
        return;
    }
    while (client->first && !needs_pause(client->first) && serve(session)) continue;
    if (client->first || client_is_leaving(client)) muli_pause(session->program->vm);
}
