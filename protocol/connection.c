#include "protocol/connection.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WORTH_WRITING = 32 << 10 };

/* One direction. A file cannot be polled, and is always ready. */
typedef struct End {
    int descriptor, flags;
    bool is_polled;
    uv_poll_t poll;
} End;

struct Connection {
    ConnectionHandlers handlers;
    End input, output;
    uv_idle_t idle;
    Framer framer;
    Buffer backlog;
    size_t sent;
    int output_failure, open_handles;
    bool is_closed;
};

static void end_connection(Connection *connection, const char *error) {
    if (connection->is_closed) return;
    connection->is_closed = true;
    uv_idle_stop(&connection->idle);
    if (connection->input.is_polled) uv_poll_stop(&connection->input.poll);
    connection->handlers.on_close(connection->handlers.context, error);
}

static void deliver(Connection *connection) {
    const ConnectionHandlers *handlers = &connection->handlers;
    for (FrameStatus status = FRAME_MESSAGE; status != FRAME_INCOMPLETE && !connection->is_closed;) {
        json_t *message = NULL;
        char *error = NULL;
        status = framer_next(&connection->framer, &message, &error);
        if (status == FRAME_MESSAGE) handlers->on_message(handlers->context, message);
        if (status == FRAME_MALFORMED) handlers->on_malformed(handlers->context, error);
        if (status == FRAME_BROKEN) end_connection(connection, error);
        json_decref(message);
        free(error);
    }
}

static void receive(Connection *connection) {
    char bytes[1 << 16];
    ssize_t count = read(connection->input.descriptor, bytes, sizeof bytes);
    if (count > 0) {
        buffer_append(&connection->framer.bytes, bytes, (size_t)count);
        deliver(connection);
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        end_connection(connection, connection->framer.bytes.length ? "input ended in the middle of a message" : NULL);
    }
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)status, (void)events;
    receive(poll->data);
}

/* A failed write is reported from here, so that no sender has to expect its own end. */
static void on_idle(uv_idle_t *idle) {
    Connection *connection = idle->data;
    if (connection->output_failure)
        end_connection(connection, connection->output_failure == EPIPE ? NULL : strerror(connection->output_failure));
    else
        receive(connection);
}

static void transmit(Connection *connection) {
    Buffer *backlog = &connection->backlog;
    while (connection->sent < backlog->length && !connection->output_failure) {
        ssize_t count =
            write(connection->output.descriptor, backlog->data + connection->sent, backlog->length - connection->sent);
        if (count < 0 && errno == EAGAIN) break;
        if (count < 0 && errno != EINTR) connection->output_failure = errno;
        if (count > 0) connection->sent += (size_t)count;
    }
    if (connection->output_failure) connection->sent = backlog->length;
    if (connection->output_failure && !connection->is_closed) uv_idle_start(&connection->idle, on_idle);
    if (!connection->sent || 2 * connection->sent < backlog->length) return;
    memmove(backlog->data, backlog->data + connection->sent, backlog->length - connection->sent);
    buffer_truncate(backlog, backlog->length - connection->sent);
    connection->sent = 0;
}

static void on_writable(uv_poll_t *poll, int status, int events) {
    (void)status, (void)events;
    transmit(poll->data);
    if (!connection_backlog(poll->data)) uv_poll_stop(poll);
}

void connection_flush(Connection *connection) {
    End *output = &connection->output;
    if (output->is_polled && uv_is_active((uv_handle_t *)&output->poll)) return;
    transmit(connection);
    if (connection_backlog(connection) && output->is_polled) uv_poll_start(&output->poll, UV_WRITABLE, on_writable);
}

void connection_send(Connection *connection, const json_t *message) {
    frame_write(&connection->backlog, message);
    connection_flush(connection);
}

void connection_queue(Connection *connection, const Buffer *message) {
    frame_write_text(&connection->backlog, message);
    if (connection_backlog(connection) >= WORTH_WRITING) connection_flush(connection);
}

bool connection_has_input(const Connection *connection) {
    return poll(&(struct pollfd){.fd = connection->input.descriptor, .events = POLLIN}, 1, 0) > 0;
}

size_t connection_backlog(const Connection *connection) {
    return connection->backlog.length - connection->sent;
}

static void take_over(Connection *connection, uv_loop_t *loop, End *end, int standard) {
    end->descriptor = fcntl(standard, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    end->flags = fcntl(standard, F_GETFL);
    end->is_polled = uv_poll_init(loop, &end->poll, end->descriptor) == 0;
    end->poll.data = connection;
    connection->open_handles += end->is_polled;
}

Connection *connection_open(uv_loop_t *loop, ConnectionHandlers handlers, char **error) {
    if (fcntl(STDIN_FILENO, F_GETFD) < 0 || fcntl(STDOUT_FILENO, F_GETFD) < 0) {
        *error = string_copy("standard input and output must be open");
        return NULL;
    }
    signal(SIGPIPE, SIG_IGN);
    Connection *connection = memory_allocate(sizeof *connection);
    connection->handlers = handlers;
    connection->open_handles = 1;
    uv_idle_init(loop, &connection->idle);
    connection->idle.data = connection;
    take_over(connection, loop, &connection->output, STDOUT_FILENO);
    take_over(connection, loop, &connection->input, STDIN_FILENO);
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (nothing >= 0) {
        dup2(nothing, STDIN_FILENO);
        if (dup2(STDERR_FILENO, STDOUT_FILENO) < 0) dup2(nothing, STDOUT_FILENO);
        close(nothing);
    }
    if (connection->input.is_polled)
        uv_poll_start(&connection->input.poll, UV_READABLE | UV_DISCONNECT, on_readable);
    else
        uv_idle_start(&connection->idle, on_idle);
    return connection;
}

static void on_handle_closed(uv_handle_t *handle) {
    Connection *connection = handle->data;
    if (--connection->open_handles) return;
    buffer_free(&connection->backlog);
    buffer_free(&connection->framer.bytes);
    free(connection);
}

/* A terminal is shared with the shell, which expects it as it was. */
static void release(End *end) {
    if (end->is_polled) uv_close((uv_handle_t *)&end->poll, on_handle_closed);
    fcntl(end->descriptor, F_SETFL, end->flags);
    close(end->descriptor);
}

void connection_close(Connection *connection, int patience_milliseconds) {
    connection->is_closed = true;
    struct pollfd writable = {.fd = connection->output.descriptor, .events = POLLOUT};
    while (connection_backlog(connection) && poll(&writable, 1, patience_milliseconds) > 0) transmit(connection);
    uv_loop_t *loop = connection->idle.loop;
    release(&connection->input);
    release(&connection->output);
    uv_close((uv_handle_t *)&connection->idle, on_handle_closed);
    uv_run(loop, UV_RUN_NOWAIT);
}
