#include "lsp/language/analysis/resident.h"

#include <string.h>

#include "lsp/compiler/channel.h"
#include "lsp/compiler/helper.h"
#include "lsp/compiler/source.h"

enum { MOST_FAILED_STARTS = 3, START_MILLISECONDS = 30000, READ_SIZE = 1 << 16 };

/* One process, from its start until both handles have closed. */
typedef struct Resident {
    Session *session;
    HelperProcess process;
    uv_pipe_t socket;
    uv_timer_t deadline;
    Buffer arrived;
    char chunk[READ_SIZE];
} Resident;

/* A write fails only if the helper has gone, and its end is noticed anyway. */
static void on_written(uv_write_t *write, int status) {
    (void)status;
    free(write->data);
    free(write);
}

static void send_and_free(Session *session, Message *message) {
    Buffer bytes = {0};
    message_encode(message, &bytes);
    Resident *resident = session->helper.resident;
    uv_write_t *write = memory_allocate(sizeof *write);
    write->data = bytes.data;
    uv_buf_t buffer = uv_buf_init(bytes.data, bytes.length);
    if (!resident || uv_write(write, (uv_stream_t *)&resident->socket, &buffer, 1, on_written)) on_written(write, 0);
}

static void send_fields(Session *session, const char *const *fields) {
    Message message = {0};
    for (; *fields; fields++) message_add_text(&message, *fields);
    send_and_free(session, &message);
}

static void send_text(Session *session, const char *command, const Document *document, const Text *text) {
    Source source;
    source_init(&source, text->bytes.data, text->bytes.length, true);
    Message message = {0};
    message_add_text(&message, command);
    message_add_text(&message, document->path);
    message_add_text(&message, document->project->is_shared ? "" : document->project->home);
    message_add(&message, buffer_text(&source.java), source.java.length);
    VECTOR_EACH (type, &source.types) message_add_text(&message, *type);
    source_free(&source);
    send_and_free(session, &message);
}

static void end(Resident *resident);

static void on_deadline(uv_timer_t *timer) {
    end(timer->data);
}

static void set_deadline(Session *session) {
    Helper *helper = &session->helper;
    uint64_t allowed = session->settings.compile_timeout + (helper->has_answered ? 0 : START_MILLISECONDS);
    uv_timer_stop(&helper->resident->deadline);
    if (helper->calls.count > 0 && allowed > 0 && !uv_is_closing((uv_handle_t *)&helper->resident->socket))
        uv_timer_start(&helper->resident->deadline, on_deadline, allowed, 0);
}

static void take_answer(Session *session, const Buffer *text) {
    Helper *helper = &session->helper;
    if (helper->calls.count == 0 || helper->is_retiring) return;
    HelperCall call = helper->calls.items[0];
    memmove(helper->calls.items, helper->calls.items + 1, --helper->calls.count * sizeof call);
    helper->has_answered = true;
    helper->failed_starts = 0;
    set_deadline(session);
    json_t *answer = json_loadb(buffer_text(text), text->length, 0, NULL);
    const char *failure = json_string_value(json_object_get(answer, "failure"));
    if (failure) client_log(session, failure);
    call.callback(session, call.context, failure ? NULL : answer);
    json_decref(answer);
}

static void lend_chunk(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer) {
    Resident *resident = handle->data;
    (void)suggested;
    *buffer = uv_buf_init(resident->chunk, sizeof resident->chunk);
}

static void on_read(uv_stream_t *stream, ssize_t length, const uv_buf_t *buffer) {
    Resident *resident = stream->data;
    if (length < 0) end(resident);
    if (length > 0) buffer_append(&resident->arrived, buffer->base, length);
    for (Message message = {0}; message_decode(&resident->arrived, &message); message_free(&message))
        take_answer(resident->session, message_part(&message, 0));
}

static void give_up(Session *session, const char *reason) {
    session->helper.is_unavailable = true;
    client_show(session, MESSAGE_ERROR, "Muli cannot check your code: %s", reason);
}

static void on_ended(uv_handle_t *deadline) {
    Resident *resident = deadline->data;
    Session *session = resident->session;
    Helper *helper = &session->helper;
    char *how = NULL;
    helper_wait(&resident->process, &how);
    buffer_free(&resident->arrived);
    free(resident);
    char *reason = string_format("the javac helper %s", how);
    free(how);
    if (!helper->is_retiring) client_log(session, reason);
    if (!helper->is_retiring && !helper->has_answered && ++helper->failed_starts >= MOST_FAILED_STARTS)
        give_up(session, reason);
    free(reason);
    __typeof__(helper->calls) calls = helper->calls;
    memset(&helper->calls, 0, sizeof helper->calls);
    helper->resident = NULL;
    VECTOR_EACH (call, &calls) call->callback(session, call->context, NULL);
    VECTOR_FREE(&calls);
    session->advance(session);
}

static void on_socket_closed(uv_handle_t *socket) {
    Resident *resident = socket->data;
    uv_close((uv_handle_t *)&resident->deadline, on_ended);
}

static void end(Resident *resident) {
    if (uv_is_closing((uv_handle_t *)&resident->socket)) return;
    helper_kill(&resident->process);
    uv_close((uv_handle_t *)&resident->socket, on_socket_closed);
}

static Resident *listen_to(Session *session, HelperProcess process) {
    Resident *resident = memory_allocate(sizeof *resident);
    resident->session = session;
    resident->process = process;
    uv_pipe_init(session->loop, &resident->socket, false);
    uv_timer_init(session->loop, &resident->deadline);
    resident->socket.data = resident->deadline.data = resident;
    uv_pipe_open(&resident->socket, process.socket);
    uv_read_start((uv_stream_t *)&resident->socket, lend_chunk, on_read);
    return resident;
}

static void start(Session *session) {
    Helper *helper = &session->helper;
    char *error = NULL;
    Jdk jdk = {0};
    HelperProcess process;
    if (jdk_find(&jdk, json_string_value(json_object_get(session->settings.project, "jdk")), &error) &&
        helper_start(&process, &(HelperRequest){"resident", &jdk, &session->settings.classpath}, &error))
        helper->resident = listen_to(session, process);
    else
        give_up(session, error);
    free(error);
    jdk_free(&jdk);
    helper->has_answered = helper->is_retiring = false;
    VECTOR_EACH (document, &session->workspace.documents) (*document)->is_unsent = true;
}

/* Returns false if there can be no helper. */
static bool bring_up_to_date(Session *session) {
    Helper *helper = &session->helper;
    if (!helper->resident && !helper->is_unavailable && session->phase == PHASE_RUNNING) start(session);
    if (!helper->resident) return false;
    VECTOR_EACH (entry, &session->workspace.documents) {
        Document *document = *entry;
        if (document->is_unsent && document->exists) send_text(session, "put", document, &document->text);
        if (document->is_unsent && !document->exists)
            send_fields(session, (const char *[]){"remove", document->path, NULL});
        document->is_unsent = false;
    }
    return true;
}

void resident_call(Session *session, const char *const *fields, HelperCallback *callback, void *context) {
    Helper *helper = &session->helper;
    if (!bring_up_to_date(session)) {
        callback(session, context, NULL);
        return;
    }
    send_fields(session, fields);
    VECTOR_PUSH(&helper->calls, (HelperCall){callback, context});
    if (helper->calls.count == 1) set_deadline(session);
}

int resident_begin_drafts(Session *session) {
    if (bring_up_to_date(session)) send_fields(session, (const char *[]){"drafts", NULL});
    return ++session->helper.drafts;
}

void resident_add_draft(Session *session, const Document *document, const Text *text) {
    send_text(session, "draft", document, text);
}

void resident_retire(Session *session) {
    Helper *helper = &session->helper;
    json_decref(helper->library_types);
    json_decref(helper->library_sources);
    helper->library_types = helper->library_sources = NULL;
    helper->is_unavailable = false;
    helper->failed_starts = 0;
    helper->is_retiring = true;
    if (helper->resident) end(helper->resident);
}
