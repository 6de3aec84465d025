/* Reading the client's settings, and acting on their changes. */
#pragma once

#include "lsp/language/session/session.h"

/* Those that are missing get their defaults. */
void settings_apply(Session *session, const json_t *settings);
void on_settings(Session *session, const json_t *parameters);
