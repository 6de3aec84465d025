#include "lsp/debug/client.h"

#include <signal.h>
#include <string.h>

enum {
    LARGEST_BACKLOG = 256 << 10,
    LARGEST_OUTPUT = 64 << 10,
    MOST_WAITING = 100000,
    PATIENCE_MILLISECONDS = 1000,
    STATUS_BROKEN_STREAM = 2,
};

static void on_close(void *context, const char *error) {
    Client *client = context;
    if (error && !client->has_failed) fprintf(stderr, "muli dap: %s\n", error);
    client->has_failed |= error != NULL;
    client->is_closed = true;
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    on_close(handle->data, NULL);
}

static bool has_room(Client *client) {
    if (client->waiting + client->complaints.count < MOST_WAITING) return true;
    on_close(client, "the client goes on sending but reads no answers");
    return false;
}

static void on_malformed(void *context, const char *error) {
    Client *client = context;
    if (has_room(client)) strings_add(&client->complaints, string_format("muli dap ignores a message: %s\n", error));
}

/* These two must take effect before their turn. */
static void look_ahead(Client *client, const Message *message) {
    if (strcmp(message->command, "disconnect") == 0) client->is_disconnecting = true;
    if (strcmp(message->command, "cancel") != 0) return;
    const json_t *id = json_object_get(json_object_get(message->whole, "arguments"), "requestId");
    for (Message *each = client->first; each && json_is_integer(id); each = each->next)
        each->is_cancelled |= each->seq == json_integer_value(id) && strcmp(each->command, "disconnect") != 0;
}

static bool take_response(Client *client, const json_t *whole) {
    if (!client->asked || json_integer_value(json_object_get(whole, "request_seq")) != client->asked) return false;
    const char *message = json_string_value(json_object_get(whole, "message"));
    if (!json_is_true(json_object_get(whole, "success")))
        client->refusal = string_copy(message ? message : "it gave no reason");
    client->asked = 0;
    return true;
}

static void on_message(void *context, json_t *whole) {
    Client *client = context;
    const char *type = json_string_value(json_object_get(whole, "type"));
    const char *command = json_string_value(json_object_get(whole, "command"));
    const json_t *seq = json_object_get(whole, "seq");
    if (type && strcmp(type, "response") == 0 && take_response(client, whole)) return;
    if (!type || strcmp(type, "request") != 0 || !json_is_integer(seq)) {
        on_malformed(client, "it lacks \"type\": \"request\" or a number in \"seq\"");
    } else if (has_room(client)) {
        Message *message = memory_allocate(sizeof *message);
        *message = (Message){json_incref(whole), command ? command : "", json_integer_value(seq)};
        look_ahead(client, message);
        *(client->first ? &client->last->next : &client->first) = message;
        client->last = message;
        client->waiting++;
    }
}

bool client_open(Client *client) {
    static const int endings[COUNT_OF(client->signals)] = {SIGTERM, SIGINT, SIGHUP};
    char *error = NULL;
    int failure = uv_loop_init(&client->loop);
    if (!failure)
        client->connection =
            connection_open(&client->loop, (ConnectionHandlers){client, on_message, on_malformed, on_close}, &error);
    if (!client->connection) {
        on_close(client, failure ? uv_strerror(failure) : error);
        free(error);
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        uv_signal_init(&client->loop, &client->signals[i]);
        client->signals[i].data = client;
        uv_signal_start(&client->signals[i], on_signal, endings[i]);
    }
    return true;
}

static void let_catch_up(Client *client) {
    while (connection_backlog(client->connection) > LARGEST_BACKLOG && !client_is_leaving(client))
        uv_run(&client->loop, UV_RUN_ONCE);
}

static void send_new(Client *client, json_t *message) {
    json_object_set_new(message, "seq", json_integer(++client->last_seq));
    connection_send(client->connection, message);
    json_decref(message);
    let_catch_up(client);
}

/* An empty body is left out. */
static void queue_event(Client *client, const char *name, const Buffer *body) {
    Buffer *text = &client->event;
    buffer_truncate(text, 0);
    json_write_number(text, "{\"type\":\"event\",\"seq\":", (uint64_t)++client->last_seq);
    json_write_text(text, ",\"event\":", name);
    if (body->length) buffer_add(text, ",\"body\":");
    buffer_append(text, body->data, body->length);
    buffer_add_char(text, '}');
    connection_queue(client->connection, text);
    let_catch_up(client);
}

static void send_event(Client *client, const char *name, json_t *body) {
    Buffer text = {0};
    if (body) json_append(&text, body);
    json_decref(body);
    queue_event(client, name, &text);
    connection_flush(client->connection);
    buffer_free(&text);
}

static void flush_output(Client *client) {
    if (!client->output.length) return;
    json_t *text = json_text_length(client->output.data, client->output.length);
    buffer_truncate(&client->output, 0);
    send_event(client, "output", json_pack("{s:s, s:o}", "category", client->category, "output", text));
}

int client_close(Client *client) {
    flush_output(client);
    connection_close(client->connection, PATIENCE_MILLISECONDS);
    return client->has_failed ? STATUS_BROKEN_STREAM : 0;
}

static void receive(Client *client, uv_run_mode mode) {
    flush_output(client);
    connection_flush(client->connection);
    /* Sending may have queued something, and then there is nothing to wait for. */
    uv_run(&client->loop, client->first || client->is_closed ? UV_RUN_NOWAIT : mode);
    for (size_t i = 0; i < client->complaints.count; i++)
        send_event(client, "output",
                   json_pack("{s:s, s:o}", "category", "important", "output", json_text(client->complaints.items[i])));
    strings_free(&client->complaints);
}

void client_poll(Client *client) {
    receive(client, UV_RUN_NOWAIT);
}

void client_wait(Client *client) {
    receive(client, UV_RUN_ONCE);
}

static void respond(Client *client, const char *error, json_t *body) {
    Message *request = client->first;
    client->first = request->next;
    client->waiting--;
    flush_output(client);
    send_new(client,
             json_pack("{s:s, s:I, s:b, s:o, s:o*, s:o*}", "type", "response", "request_seq", request->seq, "success",
                       !error, "command", json_text(request->command), "message", json_text(error), "body", body));
    json_decref(request->whole);
    free(request);
}

void client_reply(Client *client, json_t *body) {
    respond(client, NULL, body);
}

void client_ask(Client *client, const char *command, json_t *arguments) {
    flush_output(client);
    free(client->refusal);
    client->refusal = NULL;
    client->asked = client->last_seq + 1;
    send_new(client, json_pack("{s:s, s:s, s:o}", "type", "request", "command", command, "arguments", arguments));
}

void client_refuse(Client *client, const char *code, const char *message, bool shows_user) {
    respond(client, code ? code : message,
            json_pack("{s:{s:i, s:o, s:b}}", "error", "id", 1, "format", json_text(message), "showUser", shows_user));
}

void client_event(Client *client, const char *name, json_t *body) {
    flush_output(client);
    send_event(client, name, body);
}

void client_event_text(Client *client, const char *name, const Buffer *body) {
    flush_output(client);
    queue_event(client, name, body);
}

void client_print(Client *client, const char *category, const char *bytes, size_t length) {
    if (client->output.length && strcmp(category, client->category) != 0) flush_output(client);
    client->category = category;
    buffer_append(&client->output, bytes, length);
    if (client->output.length >= LARGEST_OUTPUT) flush_output(client);
}

void client_say(Client *client, const char *format, ...) {
    Buffer line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&line, format, arguments);
    va_end(arguments);
    buffer_add_char(&line, '\n');
    client_print(client, "console", line.data, line.length);
    buffer_free(&line);
}
