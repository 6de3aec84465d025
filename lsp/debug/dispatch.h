/* Takes requests from the client's queue to their handlers, and answers each exactly once. */
#pragma once

#include "lsp/debug/session.h"

/* Serves every request that waits. Not for use while the VM runs. */
void dispatch_all(Session *session);

/* For the VM's tick: serves what can be served inside a callback, and pauses the VM if anything else waits. */
void dispatch_while_running(Session *session);
