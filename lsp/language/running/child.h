/* A child process on the event loop. */
#pragma once

#include <stdbool.h>
#include <uv.h>

typedef struct Child Child;

typedef struct ChildListener {
    void (*output)(void *context, const char *bytes, size_t length);
    /* Comes once, after the last output, and then the child is freed. `errors` is the end of its standard error. */
    void (*ended)(void *context, int status, const char *errors);
    void *context;
    void (*errors)(void *context, const char *bytes, size_t length); /* takes standard error as it comes; may be NULL */
} ChildListener;

typedef struct ChildCommand {
    char **arguments;      /* ends with NULL */
    const char *directory; /* the server's own if NULL */
} ChildCommand;

/* If it cannot start, returns NULL and a message in `*error`, for free(). */
Child *child_start(uv_loop_t *loop, ChildCommand command, ChildListener listener, char **error);

void child_write(Child *child, const void *bytes, size_t length);
void child_close_input(Child *child);

/* Kills the child unless it has ended after this time. A later call replaces the time, and 0 takes it back. */
void child_set_deadline(Child *child, uint64_t milliseconds);

/* While its output is not read, the child blocks as soon as the pipe is full. */
void child_set_paused(Child *child, bool is_paused);
void child_signal(Child *child, int signal);
