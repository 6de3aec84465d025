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

/* These take the reference to their JSON. Answers to our own requests are not needed. */
void client_send(Session *session, json_t *message);
void client_notify(Session *session, const char *method, json_t *parameters);
void client_request(Session *session, const char *method, json_t *parameters);
void client_show(Session *session, int type, const char *format, ...) PRINTF_LIKE(3);
void client_log(Session *session, const char *text);

/* Asks the client to fetch "codeLens", "semanticTokens" or "inlayHint" again, if it can. */
void client_refresh(Session *session, const char *feature);

/* A MarkupContent. It is plain text if the client lists its formats at `path`, and Markdown is not among them. */
json_t *client_markup(const Session *session, const char *path, const char *markdown);

json_t *client_location(const Session *session, const Document *document, Span span);
