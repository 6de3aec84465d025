/* The handlers of the requests, by the file that has them. server.c says what each needs before it is called. */
#pragma once

#include "lsp/language/session/request.h"

/* hover.c */
void handle_hover(Request *request);
void handle_definition(Request *request);

/* references.c */
void handle_highlights(Request *request);
void handle_references(Request *request);

/* rename.c */
void handle_prepare_rename(Request *request);
void handle_rename(Request *request);

/* outline.c */
void handle_document_symbols(Request *request);
void handle_workspace_symbols(Request *request);
void handle_folding(Request *request);

/* tokens.c */
void handle_semantic_tokens(Request *request);
json_t *semantic_token_legend(void);

/* completion.c */
void handle_completion(Request *request);

/* signatures.c */
void handle_signature_help(Request *request);

/* actions.c */
void handle_code_actions(Request *request);
json_t *code_action_provider(const Session *session);

/* A client that takes no code action with an edit gets commands, which have the server ask for the edit. */
#define APPLY_EDIT_COMMAND "muli.applyEdit"
bool code_actions_are_commands(const Session *session);
void handle_apply_edit(Request *request);

/* regions.c */
void handle_regions(Request *request);
void handle_code_lenses(Request *request);
void handle_choice_points(Request *request);
void handle_inlay_hints(Request *request);
