#include "lsp/language/analysis/helper.h"

#include <arpa/inet.h>
#include <signal.h>
#include <string.h>

#include "lsp/compiler/java.h"
#include "lsp/compiler/source.h"
#include "lsp/language/analysis/checker.h"

enum { MOST_FAILED_STARTS = 3, START_MILLISECONDS = 30000 };

/* A command is its fields, each a big-endian length and UTF-8, and then a length of -1. */
static void add_field(Buffer *out, const char *bytes, size_t length) {
    uint32_t prefix = htonl(bytes ? length : UINT32_MAX);
    buffer_append(out, &prefix, sizeof prefix);
    if (bytes) buffer_append(out, bytes, length);
}

static void add_fields(Buffer *out, const char *const *fields) {
    for (; *fields; fields++) add_field(out, *fields, strlen(*fields));
}

static void send_command(Session *session, Buffer *command) {
    add_field(command, NULL, 0);
    if (session->helper.child) child_write(session->helper.child, command->data, command->length);
    buffer_free(command);
}

static void send_fields(Session *session, const char *const *fields) {
    Buffer out = {0};
    add_fields(&out, fields);
    send_command(session, &out);
}

static void send_text(Session *session, const char *command, const Document *document, const Text *text) {
    Buffer out = {0};
    Source source;
    source_init(&source, text->bytes.data, text->bytes.length, true);
    add_fields(&out, (const char *[]){command, document->path,
                                      document->project->is_shared ? "" : document->project->root, NULL});
    add_field(&out, buffer_text(&source.java), source.java.length);
    VECTOR_EACH (type, &source.types) {
        char *name = string_format("%s%s%s", source.package, *source.package ? "." : "", *type);
        add_field(&out, name, strlen(name));
        free(name);
    }
    source_free(&source);
    send_command(session, &out);
}

static void set_deadline(Session *session) {
    Helper *helper = &session->helper;
    uint64_t allowed = session->settings.compile_timeout + (helper->has_answered ? 0 : START_MILLISECONDS);
    child_set_deadline(helper->child, helper->calls.count > 0 ? allowed : 0);
}

static void on_answer(void *context, json_t *answer) {
    Session *session = context;
    Helper *helper = &session->helper;
    if (helper->calls.count == 0 || helper->is_retiring) return;
    HelperCall call = helper->calls.items[0];
    memmove(helper->calls.items, helper->calls.items + 1, --helper->calls.count * sizeof call);
    helper->has_answered = true;
    helper->failed_starts = 0;
    set_deadline(session);
    const char *failure = json_string_value(json_object_get(answer, "failure"));
    if (failure) client_log(session, failure);
    call.callback(session, call.context, failure ? NULL : answer);
}

static void give_up(Session *session, const char *reason) {
    session->helper.is_unavailable = true;
    client_show(session, MESSAGE_ERROR, "Muli cannot check your code: %s", reason);
}

static void on_ended(void *context, int status, const char *errors) {
    Session *session = context;
    Helper *helper = &session->helper;
    char *reason = string_format("the javac helper ended with status %d. %.1000s", status, errors);
    if (!helper->is_retiring) client_log(session, reason);
    if (!helper->is_retiring && !helper->has_answered && ++helper->failed_starts >= MOST_FAILED_STARTS)
        give_up(session, reason);
    free(reason);
    __typeof__(helper->calls) calls = helper->calls;
    memset(&helper->calls, 0, sizeof helper->calls);
    helper->child = NULL;
    VECTOR_EACH (call, &calls) call->callback(session, call->context, NULL);
    VECTOR_FREE(&calls);
    checker_advance(session);
}

static Strings helper_command(const json_t *project, char **error) {
    static const char *const jars[] = {"muli-api.jar", "muli-legacy.jar", "muli-api-sources.jar"};
    Jdk jdk = {0};
    const char *given = json_string_value(json_object_get(project, "jdk"));
    if (!jdk_find(&jdk, given, error)) return (Strings){0};
    Strings command = java_command(&jdk);
    jdk_free(&jdk);
    strings_add(&command, string_copy("-cp"));
    strings_add(&command, data_file("muli-language.jar", error));
    strings_add(&command, string_copy("de.wwu.muli.language.Main"));
    for (size_t i = 0; i < COUNT_OF(jars) && !*error; i++) strings_add(&command, data_file(jars[i], error));
    char *cache = cache_directory();
    strings_add(&command, cache ? cache : string_copy(""));
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(project, "classpath"), i, entry)
        strings_add(&command, string_copy(json_string_value(entry)));
    return command;
}

static void start(Session *session) {
    Helper *helper = &session->helper;
    char *error = NULL;
    Strings command = helper_command(session->settings.project, &error);
    Strings environment = java_environment();
    ChildCommand child = {.arguments = command.items, .environment = environment.items};
    if (!error)
        helper->child = child_start(session->loop, child, (ChildListener){on_answer, on_ended, session}, &error);
    strings_free(&environment);
    strings_free(&command);
    if (error) give_up(session, error);
    free(error);
    helper->has_answered = helper->is_retiring = false;
    VECTOR_EACH (document, &session->workspace.documents) (*document)->is_unsent = true;
}

/* Returns false if there can be no helper. */
static bool bring_up_to_date(Session *session) {
    Helper *helper = &session->helper;
    if (!helper->child && !helper->is_unavailable && session->phase == PHASE_RUNNING) start(session);
    if (!helper->child) return false;
    VECTOR_EACH (entry, &session->workspace.documents) {
        Document *document = *entry;
        if (document->is_unsent && document->exists) send_text(session, "put", document, &document->text);
        if (document->is_unsent && !document->exists)
            send_fields(session, (const char *[]){"remove", document->path, NULL});
        document->is_unsent = false;
    }
    return true;
}

void helper_call(Session *session, const char *const *fields, HelperCallback *callback, void *context) {
    Helper *helper = &session->helper;
    if (!bring_up_to_date(session)) {
        callback(session, context, NULL);
        return;
    }
    send_fields(session, fields);
    VECTOR_PUSH(&helper->calls, (HelperCall){callback, context});
    if (helper->calls.count == 1) set_deadline(session);
}

int helper_begin_drafts(Session *session) {
    if (bring_up_to_date(session)) send_fields(session, (const char *[]){"drafts", NULL});
    return ++session->helper.drafts;
}

void helper_add_draft(Session *session, const Document *document, const Text *text) {
    send_text(session, "draft", document, text);
}

void helper_retire(Session *session) {
    Helper *helper = &session->helper;
    json_decref(helper->library_types);
    json_decref(helper->library_sources);
    helper->library_types = helper->library_sources = NULL;
    helper->is_unavailable = false;
    helper->failed_starts = 0;
    helper->is_retiring = true;
    if (helper->child) child_signal(helper->child, SIGKILL);
}
