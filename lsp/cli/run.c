/* `muli run` and `muli search`. */
#include <errno.h>
#include <muli/profile.h>
#include <signal.h>
#include <string.h>

#include "lsp/cli/answers.h"
#include "lsp/cli/commands.h"
#include "lsp/cli/console.h"

/* Static for the signal handler, and so that the VM need not be taken apart at the end. */
static Console console;
static volatile sig_atomic_t interruption;

static void on_interrupt(int number) {
    interruption = number;
    if (console.jobs) jobs_stop(console.jobs);
    muli_pause(console.vm);
}

/* A second signal of the same kind ends the process at once. */
static void catch_interrupts(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before, action = {.sa_handler = on_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
        sigaction(numbers[i], NULL, &before);
        if (before.sa_handler != SIG_IGN) sigaction(numbers[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static int run_to_the_end(void) {
    for (MuliStatus status; (status = muli_run(console.vm)) != MULI_FINISHED;) {
        if (status != MULI_PAUSED) continue;
        /* A process that forks must not hand its child what is still to be written. */
        console_flush(&console);
        if (interruption || console.write_failure || (console.jobs && !jobs_paused(console.jobs, console.vm)))
            muli_cancel(console.vm);
    }
    return muli_exit_status(console.vm);
}

static int run_in_jobs(const LaunchOptions *options, const char **message) {
    console.jobs = jobs_start(options->jobs, options->limit);
    if (!console.jobs) return refuse(string_format("cannot start a worker process: %s", strerror(errno)));
    if (jobs_is_supervisor(console.jobs)) return jobs_wait(console.jobs, &console.summary, message);
    int status = run_to_the_end();
    const char *ending = muli_exit_message(console.vm);
    if (console.export && !export_flush(console.export)) {
        ending = "the table lacks solutions, as its temporary file failed; set TMPDIR";
        status = STATUS_USAGE;
    }
    jobs_leave(console.jobs, console.summary, status, ending, console.write_failure);
}

static void keep_to_one_process(LaunchOptions *options) {
    const char *reason = options->record || options->prints_tree  ? "--events and --tree show one tree in order"
                         : options->profiles || options->asks_why ? "--why and --profile look at one tree"
                                                                  : NULL;
    if (options->jobs <= 1 || !reason) return;
    fprintf(stderr, "muli: warning: %s, so this search runs in one process\n", reason);
    options->jobs = 1;
}

int command_run(LaunchOptions *options) {
    static Launch launch;
    keep_to_one_process(options);
    if (!prepare_aloud(&launch, options) || !console_open(&console, options, &launch)) return STATUS_USAGE;
    char *error = NULL;
    MuliOptions base = {.debug = options->asks_why,
                        .max_nodes = options->asks_why ? WHY_MAX_NODES : 0,
                        .listener = console_listener(&console)};
    console.vm = launch_start(&launch, base, &error);
    if (!console.vm) return refuse(error);
    if (options->profiles) muli_profile_start(console.vm);
    catch_interrupts();
    const char *message = NULL;
    int status = options->jobs > 1 ? run_in_jobs(options, &message) : run_to_the_end();
    if (!console.jobs) message = muli_exit_message(console.vm);
    console.is_interrupted = interruption;
    return console_close(&console, interruption ? STATUS_SIGNAL + interruption : status, message);
}
