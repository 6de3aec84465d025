#include "lsp/debug/program.h"

#include <errno.h>
#include <fcntl.h>
#include <muli/profile.h>
#include <string.h>
#include <unistd.h>

#include "lsp/debug/listener.h"
#include "lsp/debug/session.h"
#include "protocol/uri.h"

enum { DEFAULT_MAX_NODES = 2500000, FILE_MODE = 0666 };

const char *program_name(const Program *program) {
    const LaunchOptions *options = &program->options;
    return options->program ? options->program : options->main_class ? options->main_class : options->region;
}

/* Each message goes to the console with a link to its place. A failed launch repeats the first in its answer. */
static void report_compilation(Program *program, Request *request) {
    Session *session = program->session;
    const CompileMessage *first = NULL;
    size_t errors = 0;
    VECTOR_EACH (message, &program->launch.compilation.messages) {
        json_t *body = json_pack("{s:s, s:o}", "category", message->is_error ? "stderr" : "console", "output",
                                 json_text(message->text));
        if (message->path && message->point.line) {
            json_object_set_new(body, "source", sources_describe(&session->sources, message->path));
            sources_add_range(&session->sources, body,
                              &(MuliLocation){.line = message->point.line, .column = message->point.column});
        }
        client_event(&session->client, "output", body);
        if (message->is_error && !errors++) first = message;
    }
    if (!first) return;
    int length = (int)strcspn(first->text, "\n");
    if (errors == 1) request_refuse(request, "%.*s", length, first->text);
    request_refuse(request, "%.*s (and %zu more in the debug console)", length, first->text, errors - 1);
}

/* Returns the real path of a program that is a file, or NULL. */
static char *compile_program(Program *program, Request *request) {
    LaunchOptions *options = &program->options;
    char *spelling = string_copy(options->program), *decoded = spelling ? uri_to_path(spelling) : NULL, *real = NULL;
    if (decoded) {
        free(options->program);
        options->program = decoded;
    }
    bool is_prepared = launch_prepare(&program->launch, options, &request->error);
    if (spelling && (program->launch.compilation.jar || program->launch.compilation.messages.count))
        real = sources_learn(&program->session->sources, spelling);
    report_compilation(program, request);
    if (!is_prepared) request_refuse(request, "the program does not compile");
    free(spelling);
    return real;
}

/* The recording is not emptied yet: on a restart the old program still writes to it. */
static void open_files(Program *program, Request *request, const char *input) {
    const char *record = program->options.record;
    /* Without O_NONBLOCK a named pipe that nobody holds would hang the session. */
    if (input && (program->input = open(input, O_RDONLY | O_CLOEXEC | O_NONBLOCK)) < 0)
        request_refuse(request, "cannot read the \"stdin\" file %s: %s", input, strerror(errno));
    if (record && strcmp(record, "-") == 0)
        request_refuse(request, "\"record\" must name a file: standard output carries the protocol");
    if (!record || request->error) return;
    int file = open(record, O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, FILE_MODE);
    if (file >= 0 && fcntl(file, F_SETFL, O_APPEND) == 0) program->recording = fdopen(file, "a");
    if (!program->recording) request_refuse(request, "cannot record to %s: %s", record, strerror(errno));
}

/* "integrated", "external", or NULL for the debug console. */
static const char *read_console(Request *request, const json_t *configuration) {
    const char *console = request_text(request, configuration, "console", "internalConsole");
    if (strcmp(console, "integratedTerminal") == 0) return "integrated";
    if (strcmp(console, "externalTerminal") == 0) return "external";
    if (strcmp(console, "internalConsole") == 0) return NULL;
    return request_refuse(
        request, "there is no console \"%.80s\": use internalConsole, integratedTerminal or externalTerminal", console);
}

static void open_terminal(Program *program, Request *request, const char *kind) {
    Session *session = program->session;
    if (!session->has_terminals) {
        client_say(
            &session->client,
            "This editor opens no terminal for a debugger. Output comes here; for input, name a file in \"stdin\".");
        return;
    }
    if (terminal_is_deserted(&session->terminal)) terminal_close(&session->terminal);
    char *path = getcwd(NULL, 0),
         *directory = path && session->sources.uses_uris ? uri_from_path(path) : string_copy(path);
    if (!session->terminal.is_open)
        request->error = terminal_open(&session->terminal, &session->client, kind, "Muli", directory ? directory : "");
    program->uses_terminal = session->terminal.is_open;
    free(directory);
    free(path);
}

static void attach_debugger(Program *program, Request *request, const json_t *configuration, const char *path) {
    program->debugger = muli_debugger_new(program->vm, listener_for_debugger(program));
    program_introduce_sources(program);
    if (request_flag(request, configuration, "stopOnEntry", false)) muli_stop_on_entry(program->debugger);
    uint32_t line = sources_read_line(&program->session->sources, request, configuration, "searchAt");
    const MuliSource *source = path ? program_source(program, path) : NULL;
    if (line && !source)
        request_refuse(request, "\"searchAt\" is a line of \"program\", so that must be a source file");
    if (line && source) muli_stop_at_search(program->debugger, source, line);
}

static void build(Program *program, Request *request, const json_t *configuration) {
    bool debugs = !request_flag(request, configuration, "noDebug", false);
    uint64_t max_nodes = request_number(request, configuration, "maxNodes", DEFAULT_MAX_NODES);
    const char *input = request_text(request, configuration, "stdin", NULL);
    const char *terminal = read_console(request, configuration);
    if (request->error || !launch_options_read_json(&program->options, configuration, &request->error)) return;
    char *path = compile_program(program, request);
    /* Also for noDebug, where it lets the VM shed subtrees. */
    MuliOptions base = {.debug = true, .max_nodes = max_nodes, .listener = listener_for_vm(program)};
    char *error = NULL;
    if (!request->error) program->vm = launch_start(&program->launch, base, &error);
    if (error) request->error = launch_options_reword(error);
    free(error);
    if (program->vm) muli_profile_start(program->vm);
    if (program->vm && debugs) attach_debugger(program, request, configuration, path);
    if (!request->error) open_files(program, request, input);
    if (!request->error && terminal) open_terminal(program, request, terminal);
    free(path);
}

static void work_in(const char *directory) {
    if (directory && chdir(directory) != 0) perror(directory);
}

Program *program_prepare(Session *session, Request *request, const json_t *configuration) {
    Program *program = memory_allocate(sizeof *program);
    *program = (Program){.session = session, .options = launch_options_default(), .input = -1};
    clock_gettime(CLOCK_REALTIME, &program->launched);
    /* A relative `cwd` means the same on every restart. */
    if (!session->directory) session->directory = getcwd(NULL, 0);
    work_in(session->directory);
    build(program, request, configuration);
    if (!request->error) {
        program->directory = getcwd(NULL, 0);
        return program;
    }
    program_release(program);
    if (session->program) work_in(session->program->directory);
    return NULL;
}

void program_activate(Program *program) {
    if (program->recording && ftruncate(fileno(program->recording), 0) != 0 && errno != EINVAL)
        perror(program->options.record);
    listener_begin(program);
}

int program_end(Program *program) {
    program->has_ended = true;
    listener_end(program);
    return muli_exit_status(program->vm);
}

void program_release(Program *program) {
    if (!program) return;
    if (program->debugger) muli_debugger_free(program->debugger);
    muli_vm_free(program->vm);
    events_free(program->streamed);
    events_free(program->recorded);
    if (program->recording) fclose(program->recording);
    if (program->input >= 0) close(program->input);
    for (size_t i = 0; i < COUNT_OF(program->unfinished); i++) buffer_free(&program->unfinished[i]);
    program_forget_sources(program);
    launch_free(&program->launch);
    launch_options_free(&program->options);
    free(program->directory);
    free(program);
}
