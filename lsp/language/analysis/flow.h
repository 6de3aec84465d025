/* Runs the data-flow analysis on another thread, and turns its findings into annotations on the documents. */
#pragma once

#include "lsp/language/session/session.h"

void flow_analyse(Session *session, Project *project);
