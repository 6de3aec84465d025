#include "lsp/debug/listener.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "lsp/debug/reports.h"
#include "lsp/debug/session.h"
#include "lsp/launch/solution_line.h"
#include "protocol/profile.h"
#include "protocol/why.h"

enum { MOST_PRINTED_SOLUTIONS = 1000, INPUT_PATIENCE_MILLISECONDS = 10 };

static const char *const categories[] = {"stdout", "stderr"};

static Client *client_of(const Program *program) {
    return &program->session->client;
}

/* NULL if the program's streams are the debug console's. */
static const Terminal *terminal_of(const Program *program) {
    return program->uses_terminal && program->session->terminal.is_open ? &program->session->terminal : NULL;
}

/* One line, with a link to its place if it has one. */
static void print_line(Program *program, const char *category, const MuliLocation *location, const char *text) {
    char *line = string_format("%s\n", text);
    json_t *body = json_pack("{s:s, s:o}", "category", category, "output", json_text(line));
    if (location)
        program_add_location(
            program, body,
            &(MuliLocation){location->class_name, location->source_file, location->line, location->column});
    client_event(client_of(program), "output", body);
    free(line);
}

/* A full disk ends the recording and not the session. */
static void flush_recording(Program *program) {
    if (!program->recorded || (fflush(program->recording) == 0 && !ferror(program->recording))) return;
    char *message =
        string_format("The recording ends here: cannot write %s: %s", program->options.record, strerror(errno));
    events_free(program->recorded);
    program->recorded = NULL;
    print_line(program, "important", NULL, message);
    free(message);
}

static void on_output(void *context, int stream, const char *bytes, size_t length) {
    Program *program = context;
    const char *category = categories[stream != 1];
    if (program->recorded) events_output(program->recorded, category, bytes, length);
    if (terminal_of(program)) {
        terminal_write(terminal_of(program), client_of(program), stream, bytes, length);
        return;
    }
    Buffer *text = &program->unfinished[stream != 1];
    buffer_append(text, bytes, length);
    size_t whole = whole_characters(text->data, text->length);
    if (!whole) return;
    client_print(client_of(program), category, text->data, whole);
    memmove(text->data, text->data + whole, text->length - whole);
    buffer_truncate(text, text->length - whole);
}

static ptrdiff_t on_input(void *context, char *bytes, size_t capacity) {
    const Program *program = context;
    int input = program->input < 0 && terminal_of(program) ? terminal_of(program)->streams[0] : program->input;
    if (input < 0) return 0;
    /* Once the guest has gone, what is typed belongs to the shell. */
    if (poll(&(struct pollfd){.fd = input, .events = POLLIN}, 1, INPUT_PATIENCE_MILLISECONDS) > 0 &&
        !terminal_is_deserted(&program->session->terminal))
        return read(input, bytes, capacity);
    /* A pipe has nothing yet. The VM asks again after a tick, so the client is still served. */
    errno = EINTR;
    return -1;
}

static void on_warning(void *context, const MuliLocation *location, const char *message) {
    char *advice = launch_options_reword(message), *text = string_format("warning: %s", advice);
    Program *program = context;
    events_warning(program->streamed, muli_active_search(program->vm), location, advice);
    if (program->recorded) events_warning(program->recorded, muli_active_search(program->vm), location, advice);
    print_line(program, "console", location, text);
    free(text);
    free(advice);
}

static void on_search_started(void *context, MuliSearch *search) {
    Program *program = context;
    program->search_count = muli_search_id(search);
    events_search_started(program->streamed, search);
    if (program->recorded) events_search_started(program->recorded, search);
}

static void on_node(void *context, MuliSearch *search, MuliNode *node) {
    const Program *program = context;
    events_node(program->streamed, search, node);
    if (program->recorded) events_node(program->recorded, search, node);
}

/* No program reads the solutions of such a search, so a client without a tree view would show none. */
static bool is_launched_alone(const Program *program, const MuliSearch *search) {
    return program->options.region && muli_search_id(search) == 1;
}

static void on_solution(void *context, MuliSearch *search, MuliSolution *solution) {
    const Program *program = context;
    events_solution(program->streamed, search, solution);
    if (program->recorded) events_solution(program->recorded, search, solution);
    uint64_t index = muli_solution_index(solution);
    if (!is_launched_alone(program, search) || index > MOST_PRINTED_SOLUTIONS) return;
    Buffer line = {0};
    if (index < MOST_PRINTED_SOLUTIONS) {
        buffer_format(&line, "Solution at #%" PRIu64 ": ", muli_node_id(muli_solution_node(solution)));
        solution_line(&line, search, solution);
    } else {
        buffer_add(&line, "Further solutions are not printed here.");
    }
    client_say(client_of(program), "%s", line.data);
    buffer_free(&line);
}

static void on_search_ended(void *context, MuliSearch *search) {
    const Program *program = context;
    events_search_ended(program->streamed, search);
    if (program->recorded) events_search_ended(program->recorded, search);
    if (!is_launched_alone(program, search)) return;
    Buffer line = {0};
    report_search(&line, search);
    if (program->debugger && muli_search_end_reason(search) == MULI_END_EXHAUSTED &&
        !muli_search_solution_count(search))
        buffer_add(&line, "\nType :why to see why there is no solution.");
    client_say(client_of(program), "%s", line.data);
    buffer_free(&line);
}

static void on_tick(void *context) {
    Program *program = context;
    events_tick(program->streamed);
    if (program->recorded) events_tick(program->recorded);
    flush_recording(program);
    if (!program->session->is_serving && terminal_is_deserted(&program->session->terminal)) muli_pause(program->vm);
    program->session->on_tick(program->session);
}

static bool is_needed(void *context) {
    return connection_has_input(client_of(context)->connection);
}

MuliListener listener_for_vm(Program *program) {
    return (MuliListener){.context = program,
                          .output = on_output,
                          .input = on_input,
                          .warning = on_warning,
                          .search_started = on_search_started,
                          .node = on_node,
                          .solution = on_solution,
                          .search_ended = on_search_ended,
                          .tick = on_tick,
                          .is_needed = is_needed};
}

static void on_log(void *context, const MuliLocation *location, const char *text) {
    print_line(context, "console", location, text);
}

static void on_bound(void *context, uint32_t breakpoint, const MuliLocation *location) {
    breakpoints_announce_bound(((Program *)context)->session, breakpoint, location);
}

MuliDebugListener listener_for_debugger(Program *program) {
    return (MuliDebugListener){.context = program, .log = on_log, .bound = on_bound};
}

static void send_to_client(void *client, const char *event, const Buffer *body) {
    client_event_text(client, event, body);
}

void listener_begin(Program *program) {
    uint64_t limit = program->options.stream_limit == NOT_GIVEN ? EDITOR_STREAM_LIMIT : program->options.stream_limit;
    program->streamed = events_new((EventSink){client_of(program), send_to_client}, program_locator(program), limit);
    if (program->options.is_compact || program->options.has_columns)
        events_use_compact_form(program->streamed, program->options.has_columns);
    if (program->recording)
        program->recorded = events_new(recording_sink(program->recording), program_locator(program), UINT64_MAX);
    if (program->recorded) events_share_names(program->streamed, program->recorded);
}

void listener_show(Program *program, MuliSearch *search, MuliNode *node) {
    if (search && node) events_show(program->streamed, search, node);
    events_flush(program->streamed);
    if (program->recorded) events_flush(program->recorded);
    flush_recording(program);
}

/* Takes the body over. */
static void send_and_record(const Program *program, const char *event, json_t *body) {
    if (program->recorded) events_send(program->recorded, event, json_incref(body));
    events_send(program->streamed, event, body);
}

static void send_why(void *context, const MuliSearch *search, json_t *body, const char *error) {
    Program *program = context;
    if (body)
        send_and_record(program, "muli/why", body);
    else
        client_say(client_of(program), "%s cannot be explained: %s", muli_search_region(search), error);
}

void listener_tell_why(Program *program) {
    if (!program->options.asks_why || program->has_told_why) return;
    program->has_told_why = program->session->is_serving = true;
    why_explain_all(program_locator(program), program->vm, send_why, program);
    program->session->is_serving = false;
}

void listener_tell_exit_message(Program *program) {
    const char *message = muli_exit_message(program->vm);
    if (!message || program->has_told_exit_message) return;
    program->has_told_exit_message = true;
    char *advice = launch_options_reword(message);
    print_line(program, "important", NULL, advice);
    free(advice);
}

void listener_end(Program *program) {
    for (size_t i = 0; i < COUNT_OF(categories); i++) {
        const Buffer *rest = &program->unfinished[i];
        if (rest->length) client_print(client_of(program), categories[i], rest->data, rest->length);
    }
    if (program->options.profiles)
        send_and_record(program, "muli/profile", profile_json(program_locator(program), program->vm));
    listener_show(program, NULL, NULL);
    listener_tell_exit_message(program);
}
