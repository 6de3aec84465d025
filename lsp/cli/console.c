#include "lsp/cli/console.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>
#include <uv.h>

#include "lsp/cli/answers.h"
#include "lsp/cli/commands.h"
#include "lsp/launch/solution_line.h"
#include "lsp/view/live.h"

enum { INPUT_PATIENCE_MILLISECONDS = 100 };

static const uint64_t NANOSECONDS = 1000000000;

/* Only how searches start and end comes this way, and no node. */
static void add_to_tree(void *context, const char *event, const Buffer *text) {
    json_t *body = json_loadb(text->data, text->length, 0, NULL);
    recording_add(&((Console *)context)->tree, event, body);
    json_decref(body);
}

static bool open_export(Console *console) {
    const LaunchOptions *options = console->options;
    if (!options->format || strcmp(options->format, "text") == 0) return true;
    if (options->prints_count || (options->record && strcmp(options->record, "-") == 0)) {
        refuse(string_format("--format %s and %s both want standard output: leave one out", options->format,
                             options->prints_count ? "--count" : "--events -"));
        return false;
    }
    console->is_exporting = true;
    console->export = export_open();
    if (!console->export)
        refuse(string_format("cannot make a temporary file for the table: %s; set TMPDIR", strerror(errno)));
    return console->export;
}

bool console_open(Console *console, const LaunchOptions *options, Launch *launch) {
    *console = (Console){.options = options,
                         .launch = launch,
                         .has_terminal = isatty(STDERR_FILENO),
                         .prints_to_terminal = isatty(STDOUT_FILENO),
                         .next_progress = uv_hrtime() + NANOSECONDS};
    Locator locator = {launch, launch_source_of};
    if (!open_export(console)) return false;
    if (options->record) console->record = strcmp(options->record, "-") == 0 ? stdout : fopen(options->record, "we");
    if (options->record && !console->record) {
        refuse(string_format("cannot write to %s: %s", options->record, strerror(errno)));
        return false;
    }
    if (console->record)
        console->recorded = events_new(recording_sink(console->record), locator, options->stream_limit);
    if (console->record && (options->is_compact || options->has_columns))
        events_use_compact_form(console->recorded, options->has_columns);
    if (options->prints_tree) console->drawn = events_new((EventSink){console, add_to_tree}, locator, 0);
    if (console->recorded && (console->drawn || console->export)) events_leave_names_to_owner(console->recorded);
    return true;
}

/* Standard output, unless the events or a table have it. */
static FILE *results(const Console *console) {
    return console->record == stdout || console->is_exporting ? stderr : stdout;
}

static void clear_progress(Console *console) {
    if (console->shows_progress) fputs("\r\033[K", stderr);
    console->shows_progress = false;
}

static void note_failure(Console *console) {
    if (!console->write_failure) console->write_failure = errno ? errno : EIO;
    muli_pause(console->vm);
}

static void check_stream(Console *console, FILE *stream) {
    if (stream && ferror(stream) && !console->write_failure) note_failure(console);
}

static void print(Console *console, const char *bytes, size_t length) {
    clear_progress(console);
    if (console->jobs)
        jobs_print(console->jobs, bytes, length);
    else
        fwrite(bytes, 1, length, stdout);
    check_stream(console, stdout);
}

void console_flush(Console *console) {
    if (console->export && !export_flush(console->export)) note_failure(console);
    if (console->jobs) jobs_flush(console->jobs);
    fflush(stdout);
    check_stream(console, stdout);
    if (console->record) fflush(console->record);
    check_stream(console, console->record);
}

static void on_output(void *context, int stream, const char *bytes, size_t length) {
    Console *console = context;
    console->next_progress = bytes[length - 1] == '\n' ? uv_hrtime() + NANOSECONDS : UINT64_MAX;
    if (console->recorded) events_output(console->recorded, stream == 1 ? "stdout" : "stderr", bytes, length);
    if (console->record == stdout) return;
    if (stream == 1 && !console->export) {
        print(console, bytes, length);
        return;
    }
    clear_progress(console);
    console_flush(console);
    fwrite(bytes, 1, length, stderr);
}

static ptrdiff_t on_input(void *context, char *bytes, size_t capacity) {
    clear_progress(context);
    console_flush(context);
    /* Unlike read(), poll() is not restarted after Ctrl-C. The VM asks again once it has looked at its clock. */
    if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, INPUT_PATIENCE_MILLISECONDS) > 0)
        return read(STDIN_FILENO, bytes, capacity);
    errno = EINTR;
    return -1;
}

static void on_warning(void *context, const MuliLocation *location, const char *message) {
    Console *console = context;
    if (console->recorded) events_warning(console->recorded, muli_active_search(console->vm), location, message);
    const char *path = location ? launch_source_of(console->launch, location) : NULL;
    if (location && !path) path = location->source_file ? location->source_file : location->class_name;
    char *text = location ? string_format("%s:%u: warning: %s\n", path, location->line, message)
                          : string_format("muli: warning: %s\n", message);
    clear_progress(console);
    console_flush(console);
    if (!console->jobs || jobs_first_to_say(console->jobs, text)) fputs(text, stderr);
    free(text);
}

static bool is_launched(const Console *console, const MuliSearch *search) {
    return console->options->region && muli_search_id(search) == 1;
}

static void on_search_started(void *context, MuliSearch *search) {
    Console *console = context;
    if (is_launched(console, search)) console->launched = search;
    if (console->recorded) events_search_started(console->recorded, search);
    if (!console->drawn) return;
    events_search_started(console->drawn, search);
    recording_note_node(&console->tree, search, muli_search_root(search));
}

static void on_relabelled(void *context, MuliSearch *search, MuliNode *first, uint32_t count) {
    Console *console = context;
    if (console->drawn) recording_note_labels(&console->tree, search, first, count);
    if (console->recorded) events_relabelled(console->recorded, search, first, count);
}

static void on_node(void *context, MuliSearch *search, MuliNode *node) {
    Console *console = context;
    if ((console->drawn || console->export) && !muli_node_is_pruned(node))
        muli_learn_names(search, node, on_relabelled, console);
    if (console->recorded) events_node(console->recorded, search, node);
    if (console->drawn) recording_note_node(&console->tree, search, node);
}

static bool prints_solutions(const Console *console) {
    return console->options->region && !console->options->prints_count && console->record != stdout;
}

static void print_solution(Console *console, MuliSearch *search, MuliSolution *solution) {
    if (console->export) {
        if (!export_add(console->export, search, solution)) note_failure(console);
        return;
    }
    Buffer line = {0};
    (console->prints_to_terminal ? solution_line : solution_line_without_cost)(&line, search, solution);
    buffer_add_char(&line, '\n');
    print(console, line.data, line.length);
    buffer_free(&line);
}

static void remember_best(Console *console, const MuliSearch *search, MuliSolution *solution) {
    free(console->best_text);
    console->best = best_of_solution(search, solution);
    console->best_text = string_copy(muli_solution_text(solution));
    console->best_search = console->running_search = muli_search_id(search);
}

static void on_solution(void *context, MuliSearch *search, MuliSolution *solution) {
    Console *console = context;
    Best best = best_of_solution(search, solution);
    if (console->recorded) events_solution(console->recorded, search, solution);
    if (best.goal && !console->options->region && !muli_search_parent(search, NULL))
        remember_best(console, search, solution);
    if (!is_launched(console, search) || (console->jobs && !jobs_admit_solution(console->jobs, best))) return;
    if (prints_solutions(console)) print_solution(console, search, solution);
    if (!best.goal || !console->jobs) return;
    console_flush(console);
    jobs_end_best(console->jobs);
}

static void on_search_ended(void *context, MuliSearch *search) {
    Console *console = context;
    if (console->recorded) events_search_ended(console->recorded, search);
    if (console->drawn) events_search_ended(console->drawn, search);
    if (is_launched(console, search)) {
        console->summary = summary_of(search);
        console->launched = NULL;
    } else if (console->options->prints_stats && !muli_search_parent(search, NULL)) {
        clear_progress(console);
        console_flush(console);
        summary_print_stats(muli_search_region(search), muli_search_stats(search));
    }
}

static const MuliSearch *outermost_search(const Console *console) {
    const MuliSearch *search = muli_active_search(console->vm);
    while (search && muli_search_parent(search, NULL)) search = muli_search_parent(search, NULL);
    return search;
}

static void show_progress(Console *console, const MuliSearch *search) {
    if (!search || uv_hrtime() < console->next_progress) return;
    MuliStats stats = muli_search_stats(search);
    Best best = best_of_search(search);
    fprintf(stderr, "\r\033[K%.0f s: %" PRIu64 " choices, %" PRIu64 " solutions, depth %u", stats.milliseconds / 1000,
            stats.nodes.choices, muli_search_solution_count(search), stats.nodes.max_depth);
    if (best.goal) fprintf(stderr, ", best cost %" PRId64, best.cost);
    console->shows_progress = true;
    console->next_progress = uv_hrtime() + NANOSECONDS / 5;
}

static void on_tick(void *context) {
    Console *console = context;
    const MuliSearch *search = outermost_search(console);
    console->running_search = search ? muli_search_id(search) : 0;
    if (console->recorded) events_tick(console->recorded);
    console_flush(console);
    if (console->jobs)
        jobs_tick(console->jobs, console->vm, console->launched);
    else if (console->has_terminal && !(console->record == stdout && isatty(STDOUT_FILENO)))
        show_progress(console, search);
}

MuliListener console_listener(Console *console) {
    const LaunchOptions *options = console->options;
    bool has_events = console->recorded || console->drawn;
    bool hears_solutions = console->recorded || !options->prints_count || (options->jobs > 1 && options->limit);
    return (MuliListener){.context = console,
                          .output = on_output,
                          .input = on_input,
                          .warning = on_warning,
                          .search_started = on_search_started,
                          .node = has_events || console->export ? on_node : NULL,
                          .solution = hears_solutions ? on_solution : NULL,
                          .search_ended =
                              has_events || options->prints_stats || options->region ? on_search_ended : NULL,
                          .tick = on_tick};
}

static void print_unclaimed_best(const Console *console) {
    Buffer text = {0};
    printable_append(&text, console->best_text);
    fprintf(stderr, "best so far: cost %" PRId64 ": %s\n", console->best.cost, buffer_text(&text));
    buffer_free(&text);
}

static void print_ending(Console *console, int status, const char *message) {
    const LaunchOptions *options = console->options;
    const Summary *summary = &console->summary;
    bool is_cut_short = (status == STATUS_LIMIT && message) || console->is_interrupted;
    if (summary->exists && !summary->solutions && prints_solutions(console) && !status)
        fputs(options->asks_why ? "no solutions\n"
                                : "no solutions\nTry --why to see which constraints cannot hold together.\n",
              stderr);
    if (summary->best.goal && console->record != stdout) summary_print_best(summary, options->from && *options->from);
    if (is_cut_short && console->best.goal && console->best_search == console->running_search)
        print_unclaimed_best(console);
    if (summary->exists && options->prints_stats) summary_print_stats(options->region, summary->stats);
    Audience audience = {{console->launch, launch_source_of}, console->recorded};
    audience.text = console->record == stdout ? NULL : results(console);
    if (options->asks_why && status != STATUS_USAGE) answer_why(audience, console->vm);
    fflush(stdout);
    if (audience.text) audience.text = stderr;
    if (options->profiles) answer_profile(audience, console->vm);
    if (message) fprintf(stderr, "muli: %s\n", message);
}

int console_close(Console *console, int status, const char *message) {
    const LaunchOptions *options = console->options;
    const Summary *summary = &console->summary;
    clear_progress(console);
    if (console->export && !export_close(console->export, options->format, stdout))
        status = refuse(
            string_format("the table lacks solutions, as its temporary file failed: %s; set TMPDIR", strerror(errno)));
    console->export = NULL;
    if (console->drawn) recording_write_text(&console->tree, false, results(console));
    if (summary->exists && options->prints_count && status != STATUS_USAGE)
        fprintf(results(console), "%" PRIu64 "\n", summary->solutions);
    console_flush(console);
    print_ending(console, status, message);
    errno = console->write_failure;
    status = finish_stream(stdout, "standard output", status);
    if (console->record && console->record != stdout) {
        errno = console->write_failure;
        status = finish_stream(console->record, options->record, status);
        fclose(console->record);
    }
    events_free(console->recorded);
    events_free(console->drawn);
    recording_free(&console->tree);
    free(console->best_text);
    return status;
}
