/* The client at the other end of standard input and output: the requests that wait, and all that is sent to it.
 *
 * The loop's callbacks only queue, so any function here may run the loop. Sending waits while the client is far behind
 * with reading, which is how a slow client slows the program. */
#pragma once

#include "lsp/compiler/files.h"
#include "protocol/connection.h"

typedef struct Message {
    json_t *whole;
    const char *command; /* "" if it has none */
    json_int_t seq;
    bool is_cancelled;
    struct Message *next;
} Message;

typedef struct Client {
    uv_loop_t loop;
    uv_signal_t signals[3];
    Connection *connection;
    json_int_t last_seq;
    json_int_t asked;      /* the `seq` of the adapter's own request that is not answered yet, or 0 */
    char *refusal;         /* why the client failed the last one */
    Message *first, *last; /* not answered yet; the first may be being served */
    size_t waiting;
    Strings complaints; /* about messages that cannot be answered */
    /* Output is gathered, because programs write it in crumbs. */
    Buffer output;
    const char *category;
    Buffer event; /* room to write one */
    bool is_closed, has_failed, is_disconnecting;
} Client;

/* Reports its own failure on standard error. */
bool client_open(Client *client);

/* Returns the process's exit status. */
int client_close(Client *client);

/* Both send the gathered output and queue what has come. The second waits until something does. */
void client_poll(Client *client);
void client_wait(Client *client);

static inline bool client_is_leaving(const Client *client) {
    return client->is_closed || client->is_disconnecting;
}

/* These answer the first request and take it off the queue. Every `body` is taken over, and may be NULL. A
 * `code` is one of DAP's own, such as "notStopped", or NULL. */
void client_reply(Client *client, json_t *body);
void client_refuse(Client *client, const char *code, const char *message, bool shows_user);

/* Sends a request of the adapter's own, and takes its arguments over. If the client fails it, `refusal` is set. */
void client_ask(Client *client, const char *command, json_t *arguments);

void client_event(Client *client, const char *name, json_t *body);

/* The body is JSON text, and is borrowed. The event may wait until the next message or poll. */
void client_event_text(Client *client, const char *name, const Buffer *body);

/* `category` is a literal, and the bytes end with a whole character. */
void client_print(Client *client, const char *category, const char *bytes, size_t length);

/* One line on the debug console. */
void client_say(Client *client, const char *format, ...) PRINTF_LIKE(2);
