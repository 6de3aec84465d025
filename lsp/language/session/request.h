/* A request from its arrival to its one reply. A request waits until what it needs is known. */
#pragma once

#include "lsp/language/session/client.h"

enum {
    ERROR_PARSE = -32700,
    ERROR_INVALID_REQUEST = -32600,
    ERROR_METHOD_NOT_FOUND = -32601,
    ERROR_INVALID_PARAMETERS = -32602,
    ERROR_NOT_INITIALIZED = -32002,
    ERROR_CANCELLED = -32800,
    ERROR_CONTENT_MODIFIED = -32801,
    ERROR_FAILED = -32803,
};

typedef enum Need {
    NEED_NOTHING,
    /* The rest are about one document. */
    NEED_TEXT,
    NEED_NAMES,    /* its index is true, though it may be from before an edit to layout or literals */
    NEED_MARKS,    /* and so are its annotations */
    NEED_INDEX,    /* it has been compiled as it is */
    NEED_ANALYSIS, /* and analysed with the whole of its project */
} Need;

typedef struct RequestType {
    const char *method;
    void (*handle)(Request *request); /* replies, at once or later, or calls request_waits_for() */
    Need need;
    bool has_position;
    bool is_about_search; /* so no other language server answers it for a Java file */
} RequestType;

struct Request {
    Session *session;
    const RequestType *type;
    json_t *id, *parameters;
    Documents awaited; /* their indexes must be up to date, too */
    bool is_answered;  /* it was cancelled, and its handler's reply goes nowhere */
    Document *document;
    const Text *text; /* the document's, or `kept` */
    Text kept;
    json_int_t version;       /* of the document, when the request came */
    uint32_t offset;          /* of its position */
    void (*stop)(void *work); /* where set, cancelling calls it once; the work still ends by replying */
    void *work;
};

void requests_accept(Session *session, const RequestType *type, json_t *id, json_t *parameters);
void requests_refuse(Session *session, json_t *id, int code, const char *message);

/* Handles the waiting requests whose needs are met. */
void requests_resume(Session *session);

/* Answers the request with this id at once, also if it is being worked on; NULL cancels all. */
void requests_cancel(Session *session, const json_t *id);

/* Handles the request, from the start, once it has what it needs. */
void request_start(Request *request);

typedef bool DocumentTest(const Document *document, const void *context);

/* Returns true if a stale file passes the test. The request is then started again when all such files are indexed. */
bool request_waits_for(Request *request, DocumentTest *test, const void *context);

/* Answers with null now, and leaves the request to its work. */
void request_reply_early(Request *request);

/* Both free the request. A NULL result is JSON's null. */
void request_reply(Request *request, json_t *result);
void request_fail(Request *request, int code, const char *format, ...) PRINTF_LIKE(3);

/* Lets the request be answered for the text as it is now, however the user types on. Clients ask for completions at
 * the first letter of a word and filter them by the later ones, so refusing the request would leave them with none. */
void request_keep_text(Request *request);

/* If the request was cancelled, or its text has changed since it came, fails the request and returns true. */
bool request_is_overtaken(Request *request);

static inline json_t *request_range(const Request *request, Span span) {
    return text_range(request->text, span, request->session->encoding);
}
