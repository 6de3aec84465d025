/* The one thread, its stack, and the exception that it stopped at. */
#pragma once

#include "lsp/debug/session.h"

Handler handle_threads, handle_stack_trace, handle_source, handle_exception_info;
