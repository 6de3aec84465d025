#include "lsp/language/running/child.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"

enum { READ_SIZE = 65536, ERRORS_KEPT = 16384, HANDLE_COUNT = 5 };

struct Child {
    uv_process_t process;
    uv_pipe_t input, output, error_output;
    uv_timer_t deadline;
    ChildListener listener;
    Buffer errors;
    int status, open_handles;
    char chunk[READ_SIZE];
};

static void on_closed(uv_handle_t *handle) {
    Child *child = handle->data;
    if (--child->open_handles > 0) return;
    if (child->listener.ended)
        child->listener.ended(child->listener.context, child->status, buffer_text(&child->errors));
    buffer_free(&child->errors);
    free(child);
}

static void close_handle(void *handle) {
    if (!uv_is_closing(handle)) uv_close(handle, on_closed);
}

static void on_process_exit(uv_process_t *process, int64_t status, int signal) {
    Child *child = process->data;
    child->status = signal ? 128 + signal : (int)status;
    /* What it started itself goes with it, and so lets go of the pipes. */
    uv_kill(-process->pid, SIGKILL);
    close_handle(&child->process);
    close_handle(&child->input);
    close_handle(&child->deadline);
}

static void lend_chunk(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer) {
    Child *child = handle->data;
    (void)suggested;
    *buffer = uv_buf_init(child->chunk, sizeof child->chunk);
}

static void on_read(uv_stream_t *stream, ssize_t length, const uv_buf_t *buffer) {
    Child *child = stream->data;
    if (child->errors.length > ERRORS_KEPT) buffer_truncate(&child->errors, 0);
    if (length < 0)
        close_handle(stream);
    else if (stream == (uv_stream_t *)&child->output)
        child->listener.output(child->listener.context, buffer->base, length);
    else if (child->listener.errors)
        child->listener.errors(child->listener.context, buffer->base, length);
    else
        buffer_append(&child->errors, buffer->base, length);
}

Child *child_start(uv_loop_t *loop, ChildCommand command, ChildListener listener, char **error) {
    Child *child = memory_allocate(sizeof *child);
    uv_pipe_t *pipes[] = {&child->input, &child->output, &child->error_output};
    uv_stdio_container_t streams[COUNT_OF(pipes)];
    for (size_t i = 0; i < COUNT_OF(pipes); i++) {
        uv_pipe_init(loop, pipes[i], false);
        pipes[i]->data = child;
        streams[i].flags = UV_CREATE_PIPE | (i == 0 ? UV_READABLE_PIPE : UV_WRITABLE_PIPE);
        streams[i].data.stream = (uv_stream_t *)pipes[i];
    }
    uv_timer_init(loop, &child->deadline);
    child->process.data = child->deadline.data = child;
    child->open_handles = HANDLE_COUNT;
    uv_process_options_t options = {.file = command.arguments[0],
                                    .args = command.arguments,
                                    .cwd = command.directory,
                                    .exit_cb = on_process_exit,
                                    .stdio = streams,
                                    .stdio_count = COUNT_OF(streams),
                                    .flags = UV_PROCESS_DETACHED};
    int problem = uv_spawn(loop, &child->process, &options);
    if (problem) {
        *error = string_format("cannot start %s: %s", command.arguments[0], uv_strerror(problem));
        void *handles[HANDLE_COUNT] = {&child->process, &child->deadline, pipes[0], pipes[1], pipes[2]};
        for (size_t i = 0; i < HANDLE_COUNT; i++) close_handle(handles[i]);
        return NULL;
    }
    child->listener = listener;
    uv_read_start((uv_stream_t *)&child->output, lend_chunk, on_read);
    uv_read_start((uv_stream_t *)&child->error_output, lend_chunk, on_read);
    return child;
}

/* A write fails only if the child has gone, and its end is reported anyway. */
static void on_written(uv_write_t *request, int status) {
    (void)status;
    free(request);
}

void child_write(Child *child, const void *bytes, size_t length) {
    if (uv_is_closing((uv_handle_t *)&child->input)) return;
    uv_write_t *request = memory_allocate(sizeof *request + length);
    uv_buf_t buffer = uv_buf_init(memcpy(request + 1, bytes, length), length);
    if (uv_write(request, (uv_stream_t *)&child->input, &buffer, 1, on_written) != 0) free(request);
}

static void on_shut_down(uv_shutdown_t *request, int status) {
    (void)status;
    free(request);
}

void child_close_input(Child *child) {
    uv_shutdown_t *request = memory_allocate(sizeof *request);
    if (uv_shutdown(request, (uv_stream_t *)&child->input, on_shut_down) != 0) free(request);
}

void child_set_paused(Child *child, bool is_paused) {
    if (uv_is_closing((uv_handle_t *)&child->output)) return;
    if (is_paused)
        uv_read_stop((uv_stream_t *)&child->output);
    else
        uv_read_start((uv_stream_t *)&child->output, lend_chunk, on_read);
}

void child_signal(Child *child, int signal) {
    if (!uv_is_closing((uv_handle_t *)&child->process)) uv_process_kill(&child->process, signal);
}

static void on_deadline(uv_timer_t *timer) {
    child_signal(timer->data, SIGKILL);
}

void child_set_deadline(Child *child, uint64_t milliseconds) {
    uv_timer_stop(&child->deadline);
    if (milliseconds > 0) uv_timer_start(&child->deadline, on_deadline, milliseconds, 0);
}
