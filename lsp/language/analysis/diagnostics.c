#include "lsp/language/analysis/diagnostics.h"

#include <string.h>

enum { SEVERITY_ERROR = 1, SEVERITY_WARNING };

static json_t *diagnostic(const Session *session, const Document *document, Span span, int severity, const char *code,
                          const char *message) {
    return json_pack("{so si ss ss* ss}", "range", text_range(&document->text, span, session->encoding), "severity",
                     severity, "source", "muli", "code", code, "message", message);
}

/* javac marks a missing token with an empty range, which some editors do not show. */
static Span visible(const Text *text, Span span) {
    if (span.end > span.start) return span;
    while (span.start > 0 && strchr(" \t\r\n", text->bytes.data[span.start - 1])) span.start--;
    span.end = span.start;
    while (span.start > 0 && (text->bytes.data[--span.start] & 0xC0) == 0x80) {
    }
    return span;
}

void diagnostics_take(Session *session, Document *document, const json_t *answer, const Translation *translation) {
    json_decref(document->diagnostics);
    json_t *list = document->diagnostics = json_array();
    VECTOR_EACH (refused, &translation->refused) {
        json_array_append_new(list,
                              diagnostic(session, document, *refused, SEVERITY_ERROR, NULL, REFUSED_FREE_MESSAGE));
    }
    const DecodingProblem *problem = &document->problem;
    if (problem->message)
        json_array_append_new(list, diagnostic(session, document, (Span){problem->offset, problem->offset},
                                               problem->is_error ? SEVERITY_ERROR : SEVERITY_WARNING, NULL,
                                               problem->message));
    if (!answer) {
        const char *message = "javac failed or took too long on this file; the language server's log has the details";
        json_array_append_new(list, diagnostic(session, document, (Span){0}, SEVERITY_ERROR, NULL, message));
    }
    size_t i;
    json_t *entry;
    json_array_foreach (json_object_get(answer, "diagnostics"), i, entry) {
        json_t *pair;
        int is_error;
        const char *code, *message;
        if (json_unpack(entry, "{so sb ss ss}", "span", &pair, "error", &is_error, "code", &code, "message", &message))
            continue;
        Span span = visible(&document->text, offset_map_span(&translation->map, pair));
        json_array_append_new(
            list, diagnostic(session, document, span, is_error ? SEVERITY_ERROR : SEVERITY_WARNING, code, message));
    }
}

static void add_choices_outside_search(const Session *session, const Document *document, json_t *list) {
    VECTOR_EACH (point, &document->choice_points) {
        if (!json_is_true(json_object_get(point->data, "outsideSearch"))) continue;
        char *names = annotation_variables(point->data, "");
        char *message = string_format("this branches on %s outside any search, which throws IllegalStateException; "
                                      "move it into a region that is passed to Muli.muli",
                                      names);
        json_array_append_new(
            list, diagnostic(session, document, point->span, SEVERITY_WARNING, "muli.outside.search", message));
        free(message);
        free(names);
    }
}

void diagnostics_publish(Session *session, Document *document) {
    if (!document->project->has_been_opened && !document->published) return;
    json_t *list = json_array();
    if (document->exists) json_array_extend(list, document->diagnostics);
    if (document->exists) add_choices_outside_search(session, document, list);
    bool is_news = document->is_open || document->published || json_array_size(list) > 0;
    json_t *parameters = json_pack("{ss so}", "uri", document->uri, "diagnostics", list);
    if (document->is_open) json_object_set_new(parameters, "version", json_integer(document->version));
    if (is_news && !json_equal(parameters, document->published)) {
        json_decref(document->published);
        document->published = json_incref(parameters);
        client_notify(session, "textDocument/publishDiagnostics", json_incref(parameters));
    }
    json_decref(parameters);
}
