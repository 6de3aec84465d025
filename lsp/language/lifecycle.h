/* The handshake, and the notifications that keep the workspace in step with the editor. */
#pragma once

#include "lsp/language/session/request.h"

void handle_initialize(Request *request);
void handle_shutdown(Request *request);

void on_initialized(Session *session, const json_t *parameters);
void on_opened(Session *session, const json_t *parameters);
void on_changed(Session *session, const json_t *parameters);
void on_saved(Session *session, const json_t *parameters);
void on_closed_document(Session *session, const json_t *parameters);
void on_files_changed(Session *session, const json_t *parameters);
void on_folders_changed(Session *session, const json_t *parameters);

/* Ends the child processes and answers what still waits. */
void session_wind_down(Session *session);
