#include "lsp/language/lifecycle.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "lsp/compiler/project.h"
#include "lsp/language/analysis/checker.h"
#include "lsp/language/analysis/resident.h"
#include "lsp/language/documents/folders.h"
#include "lsp/language/documents/twins.h"
#include "lsp/language/features/features.h"
#include "lsp/language/running/formatting.h"
#include "lsp/language/running/runs.h"
#include "lsp/language/settings.h"
#include "protocol/uri.h"

enum { SYNC_INCREMENTAL = 2, WATCHDOG_MILLISECONDS = 1000, STATUS_FILE_LIMIT = 4096 };

static const char WATCHES_FILES[] = "workspace.didChangeWatchedFiles.dynamicRegistration";

static const char *string_at(const json_t *object, const char *name) {
    return json_string_value(json_object_get(object, name));
}

typedef void FolderChange(Workspace *workspace, const char *path);

static void change_folder(Session *session, FolderChange *change, const char *uri) {
    char *path = uri ? uri_to_path(uri) : NULL;
    change(&session->workspace, path);
    free(path);
}

static void change_folders(Session *session, FolderChange *change, const json_t *folders) {
    size_t i;
    const json_t *folder;
    json_array_foreach (folders, i, folder) change_folder(session, change, string_at(folder, "uri"));
}

void on_folders_changed(Session *session, const json_t *parameters) {
    const json_t *event = json_object_get(parameters, "event");
    change_folders(session, folders_remove, json_object_get(event, "removed"));
    change_folders(session, folders_add, json_object_get(event, "added"));
    folders_sweep(&session->workspace);
}

/* Clients of three ages name them in three ways. */
static void take_folders(Session *session, const json_t *parameters) {
    const Strings *folders = &session->workspace.folders;
    change_folders(session, folders_add, json_object_get(parameters, "workspaceFolders"));
    if (folders->count == 0) change_folder(session, folders_add, string_at(parameters, "rootUri"));
    const char *path = string_at(parameters, "rootPath");
    if (folders->count == 0 && path && *path == '/') folders_add(&session->workspace, path);
}

/* One that has ended but has not been waited for still takes signals. */
static bool has_ended(int process) {
    char *path = string_format("/proc/%d/stat", process);
    Buffer status = {0};
    const char *name_end = file_read(path, &status, STATUS_FILE_LIMIT) ? strrchr(buffer_text(&status), ')') : NULL;
    bool is_over = name_end ? strncmp(name_end, ") Z", 3) == 0 : kill(process, 0) != 0 && errno == ESRCH;
    buffer_free(&status);
    free(path);
    return is_over;
}

static void on_watchdog(uv_timer_t *timer) {
    const Session *session = timer->data;
    if (has_ended(session->editor_process)) uv_stop(session->loop);
}

/* Another process may hold our input open after the editor has gone. */
static void watch_editor(Session *session, json_int_t process) {
    if (process <= 0 || process > INT32_MAX) return;
    session->editor_process = (int)process;
    session->watchdog.data = session;
    uv_timer_start(&session->watchdog, on_watchdog, WATCHDOG_MILLISECONDS, WATCHDOG_MILLISECONDS);
}

/* The client lists the encodings that it likes best first. */
static Encoding negotiate_encoding(const Session *session) {
    size_t i;
    const json_t *name;
    json_array_foreach (client_capability(session, "general.positionEncodings"), i, name) {
        if (json_is_string(name) && strcmp(json_string_value(name), "utf-8") == 0) return ENCODING_UTF8;
        if (json_is_string(name) && strcmp(json_string_value(name), "utf-16") == 0) break;
    }
    return ENCODING_UTF16;
}

/* Those that depend on the client, or on what is installed. */
static json_t *varying_capabilities(const Session *session) {
    json_t *formats = formatting_is_available() ? json_true() : NULL;
    json_t *rename = client_can(session, "textDocument.rename.prepareSupport")
                         ? json_pack("{sb}", "prepareProvider", true)
                         : json_true();
    return json_pack("{ss so so so* so* s{s[s s s*]}}", "positionEncoding",
                     session->encoding == ENCODING_UTF8 ? "utf-8" : "utf-16", "codeActionProvider",
                     code_action_provider(session), "renameProvider", rename, "documentFormattingProvider", formats,
                     "documentRangeFormattingProvider", formats, "executeCommandProvider", "commands", "muli.run",
                     "muli.generateTests", code_actions_are_commands(session) ? APPLY_EDIT_COMMAND : NULL);
}

static json_t *capabilities_of(const Session *session) {
    static const char *const plain[] = {
        "hoverProvider",          "definitionProvider",      "referencesProvider",   "documentHighlightProvider",
        "documentSymbolProvider", "workspaceSymbolProvider", "foldingRangeProvider", "inlayHintProvider"};
    json_t *capabilities =
        json_pack("{s{sb si sb} s{s[ss]} s{s[ss]} s{sb} s{so sb} s{s{sb sb}}}", "textDocumentSync", "openClose", true,
                  "change", SYNC_INCREMENTAL, "save", true, "completionProvider", "triggerCharacters", ".", ":",
                  "signatureHelpProvider", "triggerCharacters", "(", ",", "codeLensProvider", "resolveProvider", false,
                  "semanticTokensProvider", "legend", semantic_token_legend(), "full", true, "workspace",
                  "workspaceFolders", "supported", true, "changeNotifications", true);
    for (size_t i = 0; i < COUNT_OF(plain); i++) json_object_set_new(capabilities, plain[i], json_true());
    json_object_update_new(capabilities, varying_capabilities(session));
    return capabilities;
}

void handle_initialize(Request *request) {
    Session *session = request->session;
    if (session->phase != PHASE_NEW) {
        request_fail(request, ERROR_INVALID_REQUEST, "the server is initialized already");
        return;
    }
    session->phase = PHASE_RUNNING;
    session->capabilities = json_incref(json_object_get(request->parameters, "capabilities"));
    session->encoding = negotiate_encoding(session);
    take_folders(session, request->parameters);
    watch_editor(session, json_integer_value(json_object_get(request->parameters, "processId")));
    settings_apply(session, json_object_get(request->parameters, "initializationOptions"));
    request_reply(request, json_pack("{so s{ss ss}}", "capabilities", capabilities_of(session), "serverInfo", "name",
                                     "muli", "version", MULI_VERSION));
}

void on_initialized(Session *session, const json_t *parameters) {
    (void)parameters;
    if (!client_can(session, WATCHES_FILES)) return;
    enum { WATCH_DELETIONS = 4 };
    client_request(session, "client/registerCapability",
                   json_pack("{s[{ss ss s{s[{ss} {ss si}]}}]}", "registrations", "id", "files", "method",
                             "workspace/didChangeWatchedFiles", "registerOptions", "watchers", "globPattern",
                             "**/*.{muli,java,jar,class}", "globPattern", "**/*", "kind", WATCH_DELETIONS));
}

void session_wind_down(Session *session) {
    session->phase = session->phase == PHASE_EXITING ? PHASE_EXITING : PHASE_SHUT_DOWN;
    requests_cancel(session, NULL);
    runs_kill(session);
    resident_retire(session);
}

void handle_shutdown(Request *request) {
    Session *session = request->session;
    session->exit_status = 0;
    request_reply(request, NULL);
    session_wind_down(session);
}

static const json_t *text_document(const json_t *parameters) {
    return json_object_get(parameters, "textDocument");
}

static Document *open_document(Session *session, const json_t *parameters) {
    const char *uri = string_at(text_document(parameters), "uri");
    Document *document = workspace_at_uri(&session->workspace, uri);
    if (!document || !document->is_open) return NULL;
    twins_select(&session->workspace, document, uri);
    return document;
}

/* A client that does not watch files is not told of changes on disk, so they are looked for when it opens or saves. */
void on_saved(Session *session, const json_t *parameters) {
    (void)parameters;
    if (!client_can(session, WATCHES_FILES)) workspace_rescan(&session->workspace);
}

/* Some clients leave a byte-order mark in the text. It becomes blanks that take as many columns. For free(). */
static char *without_mark(const Session *session, const json_t *text, bool is_at_start, size_t *length) {
    static const char mark[] = "\xEF\xBB\xBF";
    size_t marked = is_at_start && strncmp(json_string_value(text), mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    Buffer out = {0};
    if (marked) buffer_add(&out, session->encoding == ENCODING_UTF8 ? "   " : " ");
    buffer_append(&out, json_string_value(text) + marked, json_string_length(text) - marked);
    *length = out.length;
    return buffer_take(&out);
}

void on_opened(Session *session, const json_t *parameters) {
    const json_t *item = text_document(parameters), *text = json_object_get(item, "text");
    if (!string_at(item, "uri") || !json_is_string(text)) return;
    on_saved(session, parameters);
    size_t length;
    char *bytes = without_mark(session, text, true, &length);
    Document *document = open_document(session, parameters);
    if (document) twins_open(document, string_at(item, "uri"));
    document = workspace_open(&session->workspace, string_at(item, "uri"), bytes, length);
    free(bytes);
    document->version = json_integer_value(json_object_get(item, "version"));
}

void on_changed(Session *session, const json_t *parameters) {
    Document *document = open_document(session, parameters);
    if (!document) return;
    size_t i;
    const json_t *change;
    json_array_foreach (json_object_get(parameters, "contentChanges"), i, change) {
        const json_t *text = json_object_get(change, "text"), *range = json_object_get(change, "range");
        Span span = {0, document->text.bytes.length};
        if (!json_is_string(text) ||
            (json_is_object(range) && !text_read_range(&document->text, range, session->encoding, &span))) {
            client_show(session, MESSAGE_WARNING, "Muli got a malformed edit of %s; close the file and open it again.",
                        document->uri);
            continue;
        }
        size_t length;
        char *bytes = without_mark(session, text, span.start == 0, &length);
        workspace_edit(&session->workspace, document, span, bytes, length);
        free(bytes);
    }
    document->version = json_integer_value(json_object_get(text_document(parameters), "version"));
    /* Even an edit that changes nothing gets diagnostics with its version. */
    document_invalidate(document);
    checker_pause(session);
}

void on_closed_document(Session *session, const json_t *parameters) {
    Document *document = open_document(session, parameters);
    if (document && !twins_close(&session->workspace, document)) workspace_close(&session->workspace, document);
    folders_sweep(&session->workspace);
}

void on_files_changed(Session *session, const json_t *parameters) {
    size_t i;
    const json_t *change;
    json_array_foreach (json_object_get(parameters, "changes"), i, change) {
        char *path = string_at(change, "uri") ? uri_to_path(string_at(change, "uri")) : NULL;
        bool is_compiled = path && (ends_with(path, ".jar") || ends_with(path, ".class"));
        if (is_compiled && class_path_may_hold(&session->settings.classpath, path)) checker_start_afresh(session);
        if (path && !is_compiled) workspace_reload(&session->workspace, path);
        free(path);
    }
}
