#include "lsp/language/session/client.h"

#include <string.h>

#include "protocol/connection.h"

const json_t *client_capability(const Session *session, const char *path) {
    const json_t *value = session->capabilities;
    for (size_t length; *path; path += length + (path[length] == '.')) {
        length = strcspn(path, ".");
        value = json_object_getn(value, path, length);
    }
    return value;
}

bool json_list_has(const json_t *list, const char *wanted) {
    size_t i;
    const json_t *entry;
    json_array_foreach (list, i, entry) {
        if (json_is_string(entry) && strcmp(json_string_value(entry), wanted) == 0) return true;
    }
    return false;
}

bool client_lists(const Session *session, const char *path, const char *wanted) {
    return json_list_has(client_capability(session, path), wanted);
}

void client_send(Session *session, json_t *message) {
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    if (session->phase != PHASE_EXITING) connection_send(session->connection, message);
    json_decref(message);
}

void client_notify(Session *session, const char *method, json_t *parameters) {
    client_send(session, json_pack("{ss so}", "method", method, "params", parameters));
}

int client_request(Session *session, const char *method, json_t *parameters) {
    client_send(session,
                json_pack("{si ss so*}", "id", ++session->last_request, "method", method, "params", parameters));
    return session->last_request;
}

static void send_text(Session *session, const char *method, int type, const char *text) {
    client_notify(session, method, json_pack("{si so}", "type", type, "message", json_text(text)));
}

void client_show(Session *session, int type, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&message, format, arguments);
    va_end(arguments);
    send_text(session, "window/showMessage", type, buffer_text(&message));
    buffer_free(&message);
}

void client_log(Session *session, const char *text) {
    send_text(session, "window/logMessage", MESSAGE_LOG, text);
}

void client_refresh(Session *session, const char *feature) {
    char *capability = string_format("workspace.%s.refreshSupport", feature),
         *method = string_format("workspace/%s/refresh", feature);
    if (client_can(session, capability)) client_request(session, method, NULL);
    free(capability);
    free(method);
}

json_t *client_markup(const Session *session, const char *path, const char *markdown) {
    if (client_lists(session, path, "markdown"))
        return json_pack("{ss so}", "kind", "markdown", "value", json_text(markdown));
    Buffer plain = {0};
    for (const char *cursor = markdown; *cursor; cursor++) {
        if (strncmp(cursor, "```", 3) == 0)
            cursor += strcspn(cursor, "\n") - !strchr(cursor, '\n');
        else if (strncmp(cursor, "**", 2) == 0)
            cursor++;
        else if (*cursor != '`')
            buffer_add_char(&plain, *cursor);
    }
    json_t *content = json_pack("{ss so}", "kind", "plaintext", "value", json_text(buffer_text(&plain)));
    buffer_free(&plain);
    return content;
}

json_t *client_location(const Session *session, const Document *document, Span span) {
    return json_pack("{ss so}", "uri", document->uri, "range", text_range(&document->text, span, session->encoding));
}

int client_kind(const Session *session, const char *path, int kind, int older) {
    size_t i;
    const json_t *entry;
    json_array_foreach (client_capability(session, path), i, entry) {
        if (json_integer_value(entry) == kind) return kind;
    }
    return older ? older : kind;
}

json_t *client_edit_new(const Session *session) {
    return client_can(session, "workspace.workspaceEdit.documentChanges") ? json_pack("{s[]}", "documentChanges")
                                                                          : json_pack("{s{}}", "changes");
}

void client_edit_add(json_t *edit, const Document *document, json_t *edits) {
    json_t *versioned = json_object_get(edit, "documentChanges");
    if (versioned)
        json_array_append_new(versioned,
                              json_pack("{s{ss so?} so}", "textDocument", "uri", document->uri, "version",
                                        document->is_open ? json_integer(document->version) : NULL, "edits", edits));
    else
        json_object_set_new(json_object_get(edit, "changes"), document->uri, edits);
}
