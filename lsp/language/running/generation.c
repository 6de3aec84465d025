#include "lsp/language/running/generation.h"

#include <signal.h>
#include <string.h>

#include "lsp/compiler/installation.h"
#include "lsp/compiler/project.h"
#include "lsp/language/documents/translation.h"
#include "lsp/language/running/child.h"
#include "protocol/connection.h"
#include "protocol/uri.h"

enum { CANCEL_MILLISECONDS = 3000, COMPLAINTS_KEPT = 4000 };

typedef struct Generation {
    Request *request;
    Child *child;
    bool speaks_in_messages, is_cancelled;
    Buffer report, line, complaints; /* its output; and of its errors the last line, and those that are no progress */
} Generation;

static const char *text_at(const json_t *object, const char *name) {
    return json_string_value(json_object_get(object, name));
}

/* Takes the reference to `value`. */
static void send_progress(const Generation *generation, json_t *value) {
    json_t *token = json_object_get(generation->request->parameters, "workDoneToken");
    /* A client's token ends with the answer to its request. */
    if (token && !generation->request->is_answered)
        client_notify(generation->request->session, "$/progress", json_pack("{sO sO}", "token", token, "value", value));
    json_decref(value);
}

/* Progress reads "3 of 30 s: 12 of 40 branches, 2 of 7 methods done". */
static void take_line(Generation *generation, const char *line) {
    char *rest;
    double spent = strtod(line, &rest), budget = rest > line && !strncmp(rest, " of ", 4) ? strtod(rest + 4, &rest) : 0;
    if (budget > 0 && strncmp(rest, " s: ", 4) == 0)
        send_progress(generation, json_pack("{ss so si}", "kind", "report", "message", json_text(rest + 4),
                                            "percentage", spent < budget ? (int)(100 * spent / budget) : 100));
    else if (generation->complaints.length < COMPLAINTS_KEPT)
        buffer_format(&generation->complaints, "%s\n", line);
}

static void on_errors(void *context, const char *bytes, size_t length) {
    Generation *generation = context;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] != '\n') {
            buffer_add_char(&generation->line, bytes[i]);
            continue;
        }
        take_line(generation, buffer_text(&generation->line));
        buffer_truncate(&generation->line, 0);
    }
}

static void on_output(void *context, const char *bytes, size_t length) {
    buffer_append(&((Generation *)context)->report, bytes, length);
}

static void tell(Session *session, const json_t *report) {
    const char *file = text_at(report, "file");
    if (!file) {
        client_show(session, MESSAGE_WARNING, "Muli found no test to write; `muli tests` says why for each method.");
        return;
    }
    client_show(session, MESSAGE_INFO, "Tests written to %s: %lld. Likely bugs: %zu.", file,
                json_integer_value(json_object_get(report, "tests")),
                json_array_size(json_object_get(report, "suspects")));
    char *uri = uri_from_path(file);
    if (client_can(session, "window.showDocument.support"))
        client_request(session, "window/showDocument", json_pack("{ss}", "uri", uri));
    free(uri);
}

static void free_generation(Generation *generation) {
    buffer_free(&generation->report);
    buffer_free(&generation->line);
    buffer_free(&generation->complaints);
    free(generation);
}

static void on_ended(void *context, int status, const char *errors) {
    Generation *generation = context;
    Request *request = generation->request;
    (void)errors;
    json_t *report = json_loadb(buffer_text(&generation->report), generation->report.length, JSON_ALLOW_NUL, NULL);
    char *failure = generation->complaints.length ? string_copy(generation->complaints.data)
                                                  : string_format("`muli tests` ended with status %d", status);
    send_progress(generation, json_pack("{ss}", "kind", "end"));
    if (generation->speaks_in_messages && !generation->is_cancelled && report) tell(request->session, report);
    if (generation->speaks_in_messages && !generation->is_cancelled && !report)
        client_show(request->session, MESSAGE_ERROR, "%s", failure);
    if (report)
        request_reply(request, report);
    else
        request_fail(request, ERROR_FAILED, "%s", failure);
    free(failure);
    free_generation(generation);
}

static void cancel(void *work) {
    Generation *generation = work;
    send_progress(generation, json_pack("{ss}", "kind", "end"));
    generation->is_cancelled = true;
    child_signal(generation->child, SIGTERM);
    child_set_deadline(generation->child, CANCEL_MILLISECONDS);
}

/* An editor's text may have other line ends than the file, and blanks for a byte-order mark. */
static bool differ_only_in_blanks(const char *one, const char *other) {
    one += strspn(one, " ");
    other += strspn(other, " ");
    for (;; one++, other++) {
        size_t breaks = strspn(one, "\r\n"), other_breaks = strspn(other, "\r\n");
        one += breaks;
        other += other_breaks;
        if (*one != *other || (*one && !breaks != !other_breaks)) return false;
        if (!*one) return true;
    }
}

/* Tests are for the code on disk, so an edit that is not saved would be left out without a word. */
static const Document *first_unsaved(const Workspace *workspace, const Project *project) {
    VECTOR_EACH (entry, &workspace->documents) {
        if (!(*entry)->is_open || !project_sees(project, *entry)) continue;
        Text saved = {0};
        DecodingProblem problem = {0};
        const char *open = (*entry)->text.bytes.data;
        bool is_read = read_text((*entry)->path, workspace->encoding, &saved, &problem);
        bool is_saved = is_read && differ_only_in_blanks(saved.bytes.data, open);
        free(problem.message);
        text_free(&saved);
        if (!is_saved) return *entry;
    }
    return NULL;
}

static void add_option(Strings *command, const char *flag, const char *value) {
    if (!value) return;
    strings_add(command, string_copy(flag));
    strings_add(command, string_copy(value));
}

static void add_paths(Strings *command, const char *flag, const json_t *paths) {
    Buffer list = {0};
    size_t i;
    const json_t *path;
    json_array_foreach (paths, i, path) buffer_format(&list, "%s%s", i ? ":" : "", json_string_value(path));
    add_option(command, flag, list.data);
    buffer_free(&list);
}

static Strings command_for(const Session *session, const Document *document, const json_t *given) {
    const json_t *project = session->settings.project, *timeout = json_object_get(given, "timeout");
    char *directory = document_test_directory(document),
         *seconds = json_is_number(timeout) ? string_format("%f", json_number_value(timeout)) : NULL;
    Strings command = {0};
    strings_add(&command, own_executable());
    strings_add(&command, string_copy("tests"));
    add_option(&command, "--format", "json");
    add_option(&command, "-d", text_at(given, "directory") ? text_at(given, "directory") : directory);
    add_option(&command, "--region", text_at(given, "region"));
    add_option(&command, "--timeout", seconds);
    add_option(&command, "--jdk", text_at(project, "jdk"));
    add_option(&command, "--encoding", text_at(project, "encoding"));
    add_paths(&command, "--classpath", json_object_get(project, "classpath"));
    add_paths(&command, "--source-path", json_object_get(project, "sourcePath"));
    if (json_is_true(json_object_get(given, "all"))) strings_add(&command, string_copy("--all"));
    add_option(&command, "--", document->path);
    free(seconds);
    free(directory);
    return command;
}

/* NULL after replying. */
static const Document *find_program(Request *request, const json_t *given) {
    const Workspace *workspace = &request->session->workspace;
    char *path = text_at(given, "program") ? path_resolve(text_at(given, "program")) : NULL;
    const Document *document = workspace_at_path(workspace, path);
    const Document *unsaved = document ? first_unsaved(workspace, document->project) : NULL;
    free(path);
    if (!document)
        request_fail(request, ERROR_INVALID_PARAMETERS,
                     "generating tests needs \"program\", a file of an open project");
    else if (unsaved)
        request_fail(request, ERROR_FAILED, "save %s first: tests are made for the files on disk",
                     path_name(unsaved->path));
    return unsaved ? NULL : document;
}

static void start(Request *request, const json_t *given, bool speaks_in_messages) {
    Session *session = request->session;
    const Document *document = find_program(request, given);
    if (!document) return;
    Generation *generation = memory_allocate(sizeof *generation);
    Strings command = command_for(session, document, given);
    char *error = NULL;
    const char *folder = session->workspace.folders.count > 0 ? session->workspace.folders.items[0] : NULL;
    Child *child = child_start(session->loop, (ChildCommand){command.items, folder},
                               (ChildListener){on_output, on_ended, generation, on_errors}, &error);
    strings_free(&command);
    if (!child) {
        request_fail(request, ERROR_FAILED, "%s", error);
        free(error);
        free(generation);
        return;
    }
    child_close_input(child);
    *generation = (Generation){request, child, speaks_in_messages};
    request->stop = cancel;
    request->work = generation;
    if (speaks_in_messages) request_reply_early(request);
    send_progress(generation, json_pack("{ss ss sb si}", "kind", "begin", "title", "Generating tests", "cancellable",
                                        true, "percentage", 0));
}

void handle_generate_tests(Request *request) {
    start(request, request->parameters, false);
}

void handle_generate_tests_command(Request *request) {
    start(request, json_array_get(json_object_get(request->parameters, "arguments"), 0), true);
}
