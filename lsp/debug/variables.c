#include "lsp/debug/variables.h"

#include <string.h>

#include "lsp/debug/console.h"

static json_t *with_children(json_t *object, const MuliVariable *variable) {
    json_object_set_new(object, "variablesReference", json_integer(variable->children));
    if (variable->indexed) json_object_set_new(object, "indexedVariables", json_integer(variable->indexed));
    return object;
}

/* `text_name` is what the value is called: "value" in a variable, "result" in an evaluation. */
static json_t *describe_value(const Session *session, const MuliVariable *variable, const char *text_name) {
    json_t *result = json_pack("{s:o}", text_name, json_text(variable->value ? variable->value : ""));
    if (variable->type && session->wants_types) json_object_set_new(result, "type", json_text(variable->type));
    return with_children(result, variable);
}

json_t *handle_scopes(Session *session, Request *request) {
    MuliVariable scopes[MULI_SCOPE_COUNT];
    request_require(request, request->arguments, "frameId");
    MuliHandle frame = request_small_number(request, request->arguments, "frameId", 0);
    if (request->error || !muli_scopes(session_debugger(session), frame, scopes, &request->error)) return NULL;
    json_t *results = json_array();
    for (size_t i = 0; i < MULI_SCOPE_COUNT; i++) {
        json_t *scope = json_pack("{s:o, s:b}", "name", json_text(scopes[i].name), "expensive", false);
        if (i == 0) json_object_set_new(scope, "presentationHint", json_string("locals"));
        json_array_append_new(results, with_children(scope, &scopes[i]));
    }
    return json_pack("{s:o}", "scopes", results);
}

static MuliChildren read_filter(Request *request) {
    const char *filter = request_text(request, request->arguments, "filter", NULL);
    if (!filter) return MULI_CHILDREN_ALL;
    if (strcmp(filter, "named") == 0) return MULI_CHILDREN_NAMED;
    if (strcmp(filter, "indexed") != 0) request_refuse(request, "the filter must be \"indexed\" or \"named\"");
    return MULI_CHILDREN_INDEXED;
}

json_t *handle_variables(Session *session, Request *request) {
    request_require(request, request->arguments, "variablesReference");
    MuliHandle parent = request_small_number(request, request->arguments, "variablesReference", 0);
    size_t start = request_small_number(request, request->arguments, "start", 0);
    size_t limit = request_small_number(request, request->arguments, "count", 0);
    MuliChildren which = read_filter(request);
    if (request->error) return NULL;
    size_t count = 0;
    const MuliVariable *variables =
        muli_variables(session_debugger(session), parent, which, start, limit, &count, &request->error);
    if (request->error) return NULL;
    json_t *results = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *variable = describe_value(session, &variables[i], "value");
        json_object_set_new(variable, "name", json_text(variables[i].name));
        if (variables[i].expression) json_object_set_new(variable, "evaluateName", json_text(variables[i].expression));
        json_array_append_new(results, variable);
    }
    return json_pack("{s:o}", "variables", results);
}

json_t *handle_evaluate(Session *session, Request *request) {
    request_require(request, request->arguments, "expression");
    const char *expression = request_text(request, request->arguments, "expression", "");
    const char *context = request_text(request, request->arguments, "context", "repl");
    MuliHandle frame = request_small_number(request, request->arguments, "frameId", 0);
    if (request->error) return NULL;
    /* A watch is evaluated at every stop, so `:goto` there would never rest. */
    if (console_is_command(expression) && strcmp(context, "repl") != 0)
        return request_refuse(request, "commands work in the debug console only");
    if (console_is_command(expression)) return console_run(session, request, expression);
    MuliVariable result;
    if (!check_stopped(session, request) ||
        !muli_evaluate(session_debugger(session), frame, expression, &result, &request->error))
        return NULL;
    return describe_value(session, &result, "result");
}
