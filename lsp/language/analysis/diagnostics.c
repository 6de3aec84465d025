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

/* A file that is not indexed yet may have such a class, and for a type of the JDK so may a library. */
static bool may_be_supplied(const Session *session, const Project *project, const NeededType *type) {
    VECTOR_EACH (entry, &session->workspace.documents) {
        if (project_sees(project, *entry) &&
            ((*entry)->is_stale || json_list_has((*entry)->index.supplied, type->name)))
            return true;
    }
    return type->is_jdk && session->settings.classpath.count > 0;
}

void diagnostics_find_refusals(const Session *session, Document *document) {
    annotations_clear(&document->refusals);
    VECTOR_EACH (type, &document->index.needed) {
        if (may_be_supplied(session, document->project, type)) continue;
        json_t *message =
            type->is_jdk
                ? json_sprintf(
                      "%s cannot be free: it is a library type, and no class of the program extends or implements it",
                      type->name)
                : json_sprintf("%s cannot be free: it has no concrete class in the program", type->name);
        VECTOR_PUSH(&document->refusals, (Annotation){type->variable, message});
    }
}

static void add_buffer(json_t *wanted, const char *uri, json_t *list, json_t *version) {
    json_object_set_new(wanted, uri, json_pack("{ss sO so*}", "uri", uri, "diagnostics", list, "version", version));
}

/* What the client should have, by URI. A twin with another text keeps what it has. */
static json_t *wanted_by_uri(const Session *session, const Document *document) {
    json_t *wanted = json_object();
    if (!document->exists || !document->project->has_been_opened || session_leaves(session, document)) return wanted;
    json_t *list = json_array();
    json_array_extend(list, document->diagnostics);
    add_choices_outside_search(session, document, list);
    VECTOR_EACH (refusal, &document->refusals)
        json_array_append_new(list, diagnostic(session, document, refusal->span, SEVERITY_ERROR, "muli.cannot.be.free",
                                               json_string_value(refusal->data)));
    if (document->is_open || json_object_get(document->published, document->uri) || json_array_size(list) > 0)
        add_buffer(wanted, document->uri, list, document->is_open ? json_integer(document->version) : NULL);
    VECTOR_EACH (twin, &document->twins) {
        json_t *had = json_object_get(document->published, twin->uri);
        if (strcmp(twin->text.data, document->text.bytes.data) == 0)
            add_buffer(wanted, twin->uri, list, json_integer(twin->version));
        else if (had)
            json_object_set(wanted, twin->uri, had);
    }
    json_decref(list);
    return wanted;
}

void diagnostics_publish(Session *session, Document *document) {
    static const char method[] = "textDocument/publishDiagnostics";
    json_t *wanted = wanted_by_uri(session, document), *parameters;
    const char *uri;
    json_object_foreach (document->published, uri, parameters) {
        if (!json_object_get(wanted, uri))
            client_notify(session, method, json_pack("{ss s[]}", "uri", uri, "diagnostics"));
    }
    json_object_foreach (wanted, uri, parameters) {
        if (!json_equal(parameters, json_object_get(document->published, uri)))
            client_notify(session, method, json_incref(parameters));
    }
    json_decref(document->published);
    document->published = wanted;
}
