/* What the client can do, and messages to it. */
#pragma once

#include "lsp/language/session/session.h"

/* The client's capability at a path such as "window.workDoneProgress", or NULL. */
const json_t *client_capability(const Session *session, const char *path);

static inline bool client_can(const Session *session, const char *path) {
    return json_is_true(client_capability(session, path));
}

/* Whether a JSON list has this string. */
bool json_list_has(const json_t *list, const char *wanted);

/* Whether the list at that path has this string. */
bool client_lists(const Session *session, const char *path, const char *wanted);

enum { MESSAGE_ERROR = 1, MESSAGE_WARNING, MESSAGE_INFO, MESSAGE_LOG };

/* These take the reference to their JSON. A request gives its id. */
void client_send(Session *session, json_t *message);
void client_notify(Session *session, const char *method, json_t *parameters);
int client_request(Session *session, const char *method, json_t *parameters);
void client_show(Session *session, int type, const char *format, ...) PRINTF_LIKE(3);
void client_log(Session *session, const char *text);

/* Asks the client to fetch "codeLens", "semanticTokens" or "inlayHint" again, if it can. */
void client_refresh(Session *session, const char *feature);

/* A MarkupContent. It is plain text unless the client lists Markdown at `path`. */
json_t *client_markup(const Session *session, const char *path, const char *markdown);

json_t *client_location(const Session *session, const Document *document, Span span);

/* `kind` if it is in the client's set at `path`, or else `older` unless that is 0. */
int client_kind(const Session *session, const char *path, int kind, int older);

/* A WorkspaceEdit without changes, in the form with versions if the client takes that. */
json_t *client_edit_new(const Session *session);

/* Takes the reference to `edits`. */
void client_edit_add(json_t *edit, const Document *document, json_t *edits);
