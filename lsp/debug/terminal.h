/* The program's standard streams in a terminal of the editor.
 *
 * The VM stays in the adapter. What the editor starts in the terminal is only a guest: `muli dap --terminal SOCKET`
 * hands its three descriptors to the adapter, and keeps the terminal's shell waiting until the adapter hangs up. */
#pragma once

#include "lsp/debug/client.h"

/* {0} is closed. */
typedef struct Terminal {
    bool is_open;
    int guest; /* a socket */
    int streams[3];
} Terminal;

/* Has the client start the guest, and waits for it. `kind` is "integrated" or "external". Returns what went wrong, for
 * free(), or NULL. */
char *terminal_open(Terminal *terminal, Client *client, const char *kind, const char *title, const char *directory);
void terminal_close(Terminal *terminal);

/* Whether the guest has gone: the user has closed the terminal, or typed Ctrl-C there. */
bool terminal_is_deserted(const Terminal *terminal);

/* To stream 1 or 2. Waits while the terminal takes nothing, unless the client leaves. */
void terminal_write(const Terminal *terminal, Client *client, int stream, const char *bytes, size_t length);

/* The guest. Returns the process's exit status. */
int terminal_guest_main(const char *socket_path);
