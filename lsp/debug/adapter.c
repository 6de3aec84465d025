#include "lsp/debug/adapter.h"

#include <stdio.h>
#include <string.h>

#include "lsp/debug/dispatch.h"
#include "lsp/debug/execution.h"

enum { STATUS_USAGE = 2 };

static void serve_client(Session *session) {
    for (;;) {
        dispatch_all(session);
        if (session->is_leaving || session->client.is_closed) return;
        if (session->state == SESSION_RUNNING)
            execution_run(session);
        else
            client_wait(&session->client);
    }
}

int debug_adapter_main(int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "--terminal") == 0) return terminal_guest_main(argv[2]);
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--stdio") == 0) continue;
        fprintf(stderr, "muli dap: unknown argument \"%s\". The client names the program in its launch request\n",
                argv[i]);
        return STATUS_USAGE;
    }
    /* Static, so that what is left to the end of the process is still reachable: freeing a tree of millions of nodes
     * would only keep the client waiting. */
    static Session session = {.on_tick = dispatch_while_running};
    filters_reset(&session.filters);
    if (!client_open(&session.client)) return STATUS_USAGE;
    serve_client(&session);
    execution_cancel(&session);
    return client_close(&session.client);
}
