/* JSON messages with Content-Length framing on a libuv loop, as DAP and LSP share it. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <uv.h>

#include "base/buffer.h"

enum { MESSAGE_SIZE_LIMIT = 64 << 20, HEADER_SIZE_LIMIT = 8192, JSON_NESTING_LIMIT = 200 };

typedef enum FrameStatus {
    FRAME_INCOMPLETE,
    FRAME_MESSAGE,
    FRAME_MALFORMED, /* its body is no JSON object; the next frame can be read */
    FRAME_BROKEN,    /* its header is wrong, so nobody knows where the next frame begins */
} FrameStatus;

/* The error for a body that is valid JSON, which JSON-RPC tells from one that is not. */
#define NOT_AN_OBJECT_MESSAGE "a message is not a JSON object"

/* Cuts bytes into messages. {0} is the start; append to `bytes`, and release it with buffer_free(). */
typedef struct Framer {
    Buffer bytes;
    size_t used;
} Framer;

/* Sets `*message`, for json_decref(), or `*error`, for free(). */
FrameStatus framer_next(Framer *framer, json_t **message, char **error);

/* Appends the value as compact JSON. */
void json_append(Buffer *out, const json_t *value);

/* Appends what json_text() would make of the text. */
void json_append_text(Buffer *out, const char *text);

/* Each appends `before` as it is, such as `,"id":`, and then a value. */
static inline void json_write_number(Buffer *out, const char *before, uint64_t number) {
    buffer_add(out, before);
    buffer_add_integer(out, (int64_t)number);
}

static inline void json_write_text(Buffer *out, const char *before, const char *text) {
    buffer_add(out, before);
    json_append_text(out, text);
}

void frame_write(Buffer *out, const json_t *message);
void frame_write_text(Buffer *out, const Buffer *message);

typedef struct Connection Connection;

typedef struct ConnectionHandlers {
    void *context;
    /* The message is borrowed. */
    void (*on_message)(void *context, json_t *message);
    void (*on_malformed)(void *context, const char *error);
    /* Once: input ended or broke, or output cannot be written. `error` is NULL for a plain end. */
    void (*on_close)(void *context, const char *error);
} ConnectionHandlers;

/* Serves on standard input and output, be they pipes, sockets, terminals or files. It takes both over: afterwards
 * descriptor 0 is empty and descriptor 1 goes to standard error, so nothing else can damage the stream. */
Connection *connection_open(uv_loop_t *loop, ConnectionHandlers handlers, char **error);

/* Never blocks, and does nothing once output has failed. The message is borrowed. */
void connection_send(Connection *connection, const json_t *message);

/* Like connection_send() for a message that is JSON text already, but it may wait for the next connection_flush(). */
void connection_queue(Connection *connection, const Buffer *message);
void connection_flush(Connection *connection);

/* Whether input waits to be read. It runs no callback. */
bool connection_has_input(const Connection *connection);

/* Bytes that the other side has not taken yet. */
size_t connection_backlog(const Connection *connection);

/* Stops reading, waits that long at most for the backlog to go out, and frees the connection. Not for use inside a
 * callback of the loop. */
void connection_close(Connection *connection, int patience_milliseconds);

/* A JSON string from bytes of any kind; what is not UTF-8 becomes U+FFFD. NULL text gives NULL. */
json_t *json_text(const char *text);
json_t *json_text_length(const char *text, size_t length);
