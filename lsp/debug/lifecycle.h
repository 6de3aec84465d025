/* The beginning and the end of a session and of its program. */
#pragma once

#include "lsp/debug/session.h"

Handler handle_dap_initialize, handle_launch, handle_configuration_done, handle_restart, handle_terminate,
    handle_disconnect;
