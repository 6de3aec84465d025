/* Quick fixes: add an import, and move calls written for the API of 2019 to today's. */
#include <string.h>

#include "lsp/language/analysis/diagnostics.h"
#include "lsp/language/documents/syntax.h"
#include "lsp/language/features/features.h"
#include "lsp/language/features/imports.h"

/* Takes the references to `title` and `edits`. */
static void add_action(json_t *actions, const Request *request, json_t *title, json_t *diagnostic, json_t *edits) {
    json_array_append_new(actions, json_pack("{so ss s[O] s{s{so}}}", "title", title, "kind", "quickfix", "diagnostics",
                                             diagnostic, "edit", "changes", request->document->uri, edits));
}

static void offer_imports(json_t *actions, const Request *request, json_t *diagnostic, Span span) {
    /* Of `Map.Entry`, javac marks the whole and takes `Map` for a package. */
    char *name = span_copy(&request->document->text, name_around(&request->document->text, span.start));
    json_t *types = visible_types(request), *entry;
    size_t i;
    json_array_foreach (types, i, entry) {
        const char *type = json_string_value(entry);
        json_t *edits = strcmp(simple_name(type), name) == 0 ? import_edits(request, type) : NULL;
        if (json_array_size(edits) > 0)
            add_action(actions, request, json_sprintf("Import %s", type), diagnostic, json_incref(edits));
        json_decref(edits);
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
    add_action(actions, request, json_string("Move the calls of Muli to the current API"), diagnostic, edits);
}

static bool wants_quick_fixes(const Request *request) {
    const json_t *only = json_object_get(json_object_get(request->parameters, "context"), "only");
    return json_array_size(only) == 0 || json_list_has(only, "quickfix");
}

void handle_code_actions(Request *request) {
    const Document *document = request->document;
    Encoding encoding = request->session->encoding;
    if (request_is_overtaken(request) || (document->has_errors && waits_for_types(request))) return;
    if (!wants_quick_fixes(request)) {
        request_reply(request, json_array());
        return;
    }
    Span wanted = {0}, span;
    text_read_range(&document->text, json_object_get(request->parameters, "range"), encoding, &wanted);
    json_t *actions = json_array(), *diagnostic;
    size_t i;
    json_array_foreach (document->diagnostics, i, diagnostic) {
        const char *code = json_string_value(json_object_get(diagnostic, "code"));
        if (!code || !text_read_range(&document->text, json_object_get(diagnostic, "range"), encoding, &span)) continue;
        if (span.end < wanted.start || span.start > wanted.end) continue;
        if (strstr(code, "cant.resolve") || strstr(code, "doesnt.exist"))
            offer_imports(actions, request, diagnostic, span);
        if (strcmp(code, DIAGNOSTIC_OLD_API) == 0) offer_current_api(actions, request, diagnostic);
    }
    request_reply(request, actions);
}
