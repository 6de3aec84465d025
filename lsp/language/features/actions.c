/* Code actions: add an import, move calls written for the API of 2019 to today's, turn a guard into Muli.require, and
 * organise the imports. */
#include <string.h>

#include "lsp/language/analysis/diagnostics.h"
#include "lsp/language/documents/syntax.h"
#include "lsp/language/features/features.h"
#include "lsp/language/features/imports.h"
#include "lsp/language/features/organise.h"

static const char QUICK_FIX[] = "quickfix", REWRITE[] = "refactor.rewrite", ORGANISE[] = "source.organizeImports";

static bool takes_literals(const Session *session) {
    return json_is_object(client_capability(session, "textDocument.codeAction.codeActionLiteralSupport"));
}

bool code_actions_are_commands(const Session *session) {
    return !takes_literals(session) && client_can(session, "workspace.applyEdit");
}

json_t *code_action_provider(const Session *session) {
    return takes_literals(session) ? json_pack("{s[sss]}", "codeActionKinds", QUICK_FIX, REWRITE, ORGANISE)
                                   : json_boolean(code_actions_are_commands(session));
}

/* Takes the references to `title` and `edits`, and does nothing if there are no edits. `diagnostic` may be NULL. */
static void add_action(json_t *actions, const Request *request, const char *kind, json_t *title, json_t *diagnostic,
                       json_t *edits) {
    const Document *document = request->document;
    json_t *edit = client_edit_new(request->session);
    client_edit_add(edit, document, json_incref(edits));
    if (json_array_size(edits) > 0 && takes_literals(request->session))
        json_array_append_new(actions, json_pack("{sO ss so* sO}", "title", title, "kind", kind, "diagnostics",
                                                 diagnostic ? json_pack("[O]", diagnostic) : NULL, "edit", edit));
    else if (json_array_size(edits) > 0 && code_actions_are_commands(request->session))
        json_array_append_new(actions,
                              json_pack("{sO ss s[{sO ss sI}]}", "title", title, "command", APPLY_EDIT_COMMAND,
                                        "arguments", "edit", edit, "uri", document->uri, "version", document->version));
    json_decref(title);
    json_decref(edits);
    json_decref(edit);
}

void handle_apply_edit(Request *request) {
    json_t *given = json_array_get(json_object_get(request->parameters, "arguments"), 0), *edit;
    const char *uri;
    json_int_t version;
    if (json_unpack(given, "{so ss sI}", "edit", &edit, "uri", &uri, "version", &version) != 0) {
        request_fail(request, ERROR_INVALID_PARAMETERS, "%s takes the argument of a code action", APPLY_EDIT_COMMAND);
        return;
    }
    const Document *document = workspace_at_uri(&request->session->workspace, uri);
    if (!document || document->version != version) {
        request_fail(request, ERROR_CONTENT_MODIFIED, "the document has changed since this action was offered");
        return;
    }
    client_request(request->session, "workspace/applyEdit", json_pack("{sO}", "edit", edit));
    request_reply(request, NULL);
}

static void offer_imports(json_t *actions, const Request *request, json_t *diagnostic, Span span) {
    /* Of `Map.Entry`, javac marks the whole and takes `Map` for a package. */
    char *name = span_copy(&request->document->text, name_around(&request->document->text, span.start));
    json_t *types = visible_types(request), *entry;
    size_t i;
    json_array_foreach (types, i, entry) {
        const char *type = json_string_value(entry);
        if (strcmp(simple_name(type), name) == 0)
            add_action(actions, request, QUICK_FIX, json_sprintf("Import %s", type), diagnostic,
                       import_edits(request, type));
    }
    json_decref(types);
    free(name);
}

static void insert(json_t *edits, const Request *request, uint32_t offset, const char *text) {
    json_array_append_new(
        edits, json_pack("{so ss}", "range", request_range(request, (Span){offset, offset}), "newText", text));
}

/* The old signatures gave Solution<Object> whatever the region's type, and a List where today's give an array. */
static void offer_current_api(json_t *actions, const Request *request, json_t *diagnostic) {
    const Text *text = &request->document->text;
    json_t *edits = json_array();
    VECTOR_EACH (call, &request->document->index.calls) {
        Span name = name_around(text, call->name_end);
        bool gives_list = strncmp(text->bytes.data + name.start, "getAllSolutions", strlen("getAllSolutions")) == 0;
        if (gives_list) insert(edits, request, call->extent.start, "java.util.Arrays.asList(");
        if (name.start == call->extent.start)
            insert(edits, request, name.start, "de.wwu.muli.Muli.<Object>");
        else if (text->bytes.data[name.start - 1] != '>')
            insert(edits, request, name.start, "<Object>");
        if (gives_list) insert(edits, request, call->extent.end, ")");
    }
    add_action(actions, request, QUICK_FIX, json_string("Move the calls of Muli to the current API"), diagnostic,
               edits);
}

static bool overlap(Span one, Span other) {
    return one.start <= other.end && other.start <= one.end;
}

static void offer_quick_fixes(json_t *actions, const Request *request, Span wanted) {
    json_t *diagnostic;
    size_t i;
    json_array_foreach (request->document->diagnostics, i, diagnostic) {
        const char *code = json_string_value(json_object_get(diagnostic, "code"));
        Span span;
        if (!code ||
            !text_read_range(request->text, json_object_get(diagnostic, "range"), request->session->encoding, &span) ||
            !overlap(span, wanted))
            continue;
        if (strstr(code, "cant.resolve") || strstr(code, "doesnt.exist"))
            offer_imports(actions, request, diagnostic, span);
        if (strcmp(code, DIAGNOSTIC_OLD_API) == 0) offer_current_api(actions, request, diagnostic);
    }
}

/* With errors, javac may not have found out which variables a lambda can capture. */
static void offer_require(json_t *actions, const Request *request, Span wanted) {
    VECTOR_EACH (guard, &request->document->index.guards) {
        if (request->document->has_errors || !overlap(guard->extent, wanted)) continue;
        add_action(
            actions, request, REWRITE, json_string("Turn the guard into Muli.require, which makes no choices"), NULL,
            json_pack("[{so ss}]", "range", request_range(request, guard->extent), "newText", guard->replacement));
    }
}

/* Asking for "source" asks for "source.organizeImports" too. */
static bool wants(const Request *request, const char *kind) {
    const json_t *only = json_object_get(json_object_get(request->parameters, "context"), "only");
    char *family = string_copy_length(kind, strcspn(kind, "."));
    bool is_wanted = json_array_size(only) == 0 || json_list_has(only, kind) || json_list_has(only, family) ||
                     json_list_has(only, "");
    free(family);
    return is_wanted;
}

void handle_code_actions(Request *request) {
    if (request_is_overtaken(request) || (request->document->has_errors && waits_for_types(request))) return;
    Span wanted = {0};
    text_read_range(request->text, json_object_get(request->parameters, "range"), request->session->encoding, &wanted);
    json_t *actions = json_array();
    if (wants(request, QUICK_FIX)) offer_quick_fixes(actions, request, wanted);
    if (wants(request, REWRITE)) offer_require(actions, request, wanted);
    if (wants(request, ORGANISE))
        add_action(actions, request, ORGANISE, json_string("Organise imports"), NULL, organise_imports(request));
    request_reply(request, actions);
}
