#include "lsp/cli/test_search.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uv.h>

static const double DEFAULT_SECONDS = 30, PROGRESS_SECONDS = 0.25;

static volatile sig_atomic_t interruption;

typedef struct Budget {
    double began, seconds, turn, shown;
    bool shows_progress, is_terminal;
} Budget;

typedef struct Worker {
    pid_t process;
    int findings; /* the end of a pipe */
} Worker;

typedef VECTOR(Worker) Workers;

static void on_interrupt(int number) {
    interruption = number;
}

static double now(void) {
    return (double)uv_hrtime() / 1e9;
}

/* On a terminal it is one line that changes. For a program that reads JSON it is a line each time. */
static void show_progress(const MuliCases *cases, Budget *budget) {
    double spent = now() - budget->began;
    if (!budget->shows_progress || spent < budget->shown + PROGRESS_SECONDS || spent > budget->seconds) return;
    MuliCasesProgress progress = muli_cases_progress(cases);
    fprintf(stderr, "%s%.0f of %.0f s: %zu of %zu branches, %zu of %zu methods done%s",
            budget->is_terminal ? "\r\033[K" : "", spent, budget->seconds, progress.covered_branches, progress.branches,
            progress.finished_methods, progress.methods, budget->is_terminal ? "" : "\n");
    budget->shown = spent;
}

static void explore(MuliCases *cases, Budget *budget) {
    for (double left; (left = budget->began + budget->seconds - now()) > 0 && !interruption;) {
        show_progress(cases, budget);
        if (!muli_cases_explore(cases, left < budget->turn ? left : budget->turn)) break;
    }
}

_Noreturn static void work(MuliCases *cases, Budget budget, int descriptor) {
    budget.shows_progress = false;
    explore(cases, &budget);
    size_t size;
    const char *findings = muli_cases_findings(cases, &size);
    FILE *stream = fdopen(descriptor, "w");
    _exit(!stream || fwrite(findings, 1, size, stream) != size || fclose(stream) != 0);
}

static void warn_of_loss(const char *cause) {
    fprintf(stderr, "muli: warning: a process of --jobs %s, so its methods have no tests\n", cause);
}

/* This process keeps part 0. */
static Workers start_workers(MuliCases *cases, Budget budget, size_t parts) {
    Workers workers = {0};
    void *board = mmap(NULL, muli_cases_board_size(cases), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED) board = NULL;
    pid_t parent = getpid();
    fflush(NULL);
    for (size_t part = 1; part < parts; part++) {
        int ends[2];
        pid_t process = pipe(ends) == 0 ? fork() : -1;
        if (!process) {
            if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(1);
            /* Ctrl-C may come twice: from the terminal, and from the parent. */
            sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt, .sa_flags = SA_RESTART}, NULL);
            muli_cases_take_part(cases, part, parts, board);
            work(cases, budget, ends[1]);
        }
        if (process < 0) warn_of_loss("could not be started");
        if (process < 0) continue;
        close(ends[1]);
        VECTOR_PUSH(&workers, (Worker){process, ends[0]});
    }
    muli_cases_take_part(cases, 0, parts, board);
    return workers;
}

static void collect(MuliCases *cases, Budget *budget, Worker worker) {
    enum { PIECE = 1 << 16, POLL_MILLISECONDS = 100 };
    Buffer findings = {0};
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
        if (interruption) kill(worker.process, SIGINT);
        show_progress(cases, budget);
        if (poll(&(struct pollfd){worker.findings, POLLIN}, 1, POLL_MILLISECONDS) <= 0) continue;
        char piece[PIECE];
        count = read(worker.findings, piece, sizeof piece);
        if (count > 0) buffer_append(&findings, piece, (size_t)count);
    }
    close(worker.findings);
    waitpid(worker.process, NULL, 0);
    if (!muli_cases_add_findings(cases, buffer_text(&findings), findings.length)) warn_of_loss("has ended early");
    buffer_free(&findings);
}

int search_for_tests(MuliCases *cases, const LaunchOptions *options) {
    static const double longest_turn = 1.5;
    bool is_terminal = isatty(STDERR_FILENO);
    /* A turn that ends inside a question to the solver loses that work. */
    Budget budget = {now(), options->timeout > 0 ? options->timeout : DEFAULT_SECONDS,
                     longest_turn + 2 * options->solver_timeout, .shows_progress = is_terminal || wants_json(options),
                     .is_terminal = is_terminal};
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)},
              NULL);
    size_t methods = muli_cases_progress(cases).methods, parts = options->jobs < methods ? options->jobs : methods;
    Workers workers = parts > 1 ? start_workers(cases, budget, parts) : (Workers){0};
    explore(cases, &budget);
    VECTOR_EACH (worker, &workers) collect(cases, &budget, *worker);
    VECTOR_FREE(&workers);
    if (is_terminal && budget.shown > 0) fputs("\r\033[K", stderr);
    return interruption;
}
