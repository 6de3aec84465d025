#include "lsp/language/session/request.h"

#include <string.h>

#include "lsp/language/documents/twins.h"
#include "protocol/connection.h"

void requests_refuse(Session *session, json_t *id, int code, const char *message) {
    client_send(session, json_pack("{sO? s{si so}}", "id", id, "error", "code", code, "message", json_text(message)));
}

static void free_request(Request *request) {
    __typeof__(request->session->requests) *all = &request->session->requests;
    size_t place = 0;
    while (all->items[place] != request) place++;
    Request *last = VECTOR_POP(all);
    all->items[place] = last;
    VECTOR_FREE(&request->awaited);
    json_decref(request->id);
    json_decref(request->parameters);
    text_free(&request->kept);
    free(request);
}

void request_reply(Request *request, json_t *result) {
    if (!request->is_answered)
        client_send(request->session, json_pack("{sO sO?}", "id", request->id, "result", result));
    json_decref(result);
    free_request(request);
}

void request_reply_early(Request *request) {
    client_send(request->session, json_pack("{sO sn}", "id", request->id, "result"));
    request->is_answered = true;
}

void request_fail(Request *request, int code, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&message, format, arguments);
    va_end(arguments);
    if (!request->is_answered) requests_refuse(request->session, request->id, code, buffer_text(&message));
    buffer_free(&message);
    free_request(request);
}

void request_keep_text(Request *request) {
    if (request->text == &request->kept) return;
    text_replace(&request->kept, (Span){0}, request->text->bytes.data, request->text->bytes.length);
    request->text = &request->kept;
}

bool request_is_overtaken(Request *request) {
    bool is_kept = request->text == &request->kept;
    bool is_current = request->document->exists && (is_kept || request->document->version == request->version);
    if (is_current && !request->is_answered) return false;
    request_fail(request, ERROR_CONTENT_MODIFIED, "the document has changed");
    return true;
}

static bool is_ready(const Request *request) {
    const Document *document = request->document;
    Need need = request->type->need;
    if (request->session->helper.is_unavailable || (document && !document->exists)) return true;
    VECTOR_EACH (other, &request->awaited) {
        if (document_is_due(*other)) return false;
    }
    if (!document || need == NEED_TEXT) return true;
    const Workspace *workspace = &request->session->workspace;
    if (need == NEED_NAMES) return index_is_true(workspace, document);
    if (need == NEED_MARKS) return marks_are_true(workspace, document);
    const Project *project = document->project;
    bool is_analysed = document->is_analysed && !project->needs_analysis && !project->is_being_analysed;
    return !document->is_stale && (need == NEED_INDEX || is_analysed);
}

void request_start(Request *request) {
    if (!is_ready(request))
        VECTOR_PUSH(&request->session->waiting, request);
    else if (!request->type->has_position || !request_is_overtaken(request))
        request->type->handle(request);
}

bool request_waits_for(Request *request, DocumentTest *test, const void *context) {
    if (request->session->helper.is_unavailable) return false;
    request->awaited.count = 0;
    VECTOR_EACH (document, &request->session->workspace.documents) {
        if (document_is_due(*document) && test(*document, context)) VECTOR_PUSH(&request->awaited, *document);
    }
    if (request->awaited.count > 0) VECTOR_PUSH(&request->session->waiting, request);
    return request->awaited.count > 0;
}

/* Returns false after replying. */
static bool find_document(Request *request) {
    const char *uri = json_string_value(json_object_get(json_object_get(request->parameters, "textDocument"), "uri"));
    Document *document = request->document = workspace_at_uri(&request->session->workspace, uri);
    if (document) twins_select(&request->session->workspace, document, uri);
    const json_t *position = json_object_get(request->parameters, "position");
    if (!uri) {
        request_fail(request, ERROR_INVALID_PARAMETERS, "%s needs textDocument.uri", request->type->method);
    } else if (!document) {
        request_fail(request, ERROR_INVALID_PARAMETERS, "%s is not open", uri);
    } else if (session_leaves(request->session, document) && !request->type->is_about_search) {
        request_reply(request, NULL);
    } else if (request->type->has_position &&
               !text_read_position(&document->text, position, request->session->encoding, &request->offset)) {
        request_fail(request, ERROR_INVALID_PARAMETERS, "%s needs a position", request->type->method);
    } else {
        request->version = document->version;
        request->text = &document->text;
        return true;
    }
    return false;
}

void requests_accept(Session *session, const RequestType *type, json_t *id, json_t *parameters) {
    Request *request = memory_allocate(sizeof *request);
    *request =
        (Request){.session = session, .type = type, .id = json_incref(id), .parameters = json_incref(parameters)};
    VECTOR_PUSH(&session->requests, request);
    if (type->need < NEED_TEXT || find_document(request)) request_start(request);
}

void requests_resume(Session *session) {
    __typeof__(session->waiting) waiting = session->waiting;
    memset(&session->waiting, 0, sizeof session->waiting);
    VECTOR_EACH (request, &waiting) request_start(*request);
    VECTOR_FREE(&waiting);
}

void requests_cancel(Session *session, const json_t *id) {
    VECTOR_EACH (entry, &session->requests) {
        Request *request = *entry;
        if (id && !json_equal(id, request->id)) continue;
        if (request->stop) request->stop(request->work);
        request->stop = NULL;
        if (request->is_answered) continue;
        requests_refuse(session, request->id, ERROR_CANCELLED, "cancelled");
        request->is_answered = true;
    }
    /* The others belong to a call of the helper, whose callback frees them. */
    size_t kept = 0;
    VECTOR_EACH (request, &session->waiting) {
        if ((*request)->is_answered)
            free_request(*request);
        else
            session->waiting.items[kept++] = *request;
    }
    session->waiting.count = kept;
}
