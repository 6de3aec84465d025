#include "lsp/cli/jobs.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lsp/cli/commands.h"

enum { MOST_JOBS = 1024, MESSAGE_SIZE = 1024, REMEMBERED_WARNINGS = 256, OUTPUT_PIECE = 1 << 16 };

/* In memory that all the processes share. */
typedef struct Board {
    pthread_mutex_t lock; /* for output, and for all below that is not atomic */
    atomic_long vacancies;
    atomic_ulong admitted, started, finished;
    atomic_bool is_stopping;
    Summary summary;
    Best best;
    uint64_t beaten; /* solutions that came too late to be the best */
    int status;
    char message[MESSAGE_SIZE];
    uint32_t warnings[REMEMBERED_WARNINGS], warning_count;
} Board;

struct Jobs {
    Board *board;
    pid_t supervisor;
    uint64_t limit;
    Buffer output;
};

static void lock(Board *board) {
    if (pthread_mutex_lock(&board->lock) == EOWNERDEAD) pthread_mutex_consistent(&board->lock);
}

Jobs *jobs_start(uint64_t count, uint64_t limit) {
    static Jobs jobs;
    Board *board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED) return NULL;
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&board->lock, &attributes);
    board->vacancies = (long)(count < MOST_JOBS ? count : MOST_JOBS) - 1;
    board->started = 1;
    jobs = (Jobs){.board = board, .supervisor = getpid(), .limit = limit};
    /* Workers outlive the workers that forked them, and then become this process's children. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    fflush(NULL);
    return fork() < 0 ? NULL : &jobs;
}

bool jobs_is_supervisor(const Jobs *jobs) {
    return getpid() == jobs->supervisor;
}

void jobs_stop(Jobs *jobs) {
    jobs->board->is_stopping = true;
}

static void share_best(Board *board, MuliSearch *search) {
    lock(board);
    if (best_beats(best_of_search(search), board->best)) board->best = best_of_search(search);
    muli_search_tighten_bound(search, board->best.goal, board->best.cost);
    pthread_mutex_unlock(&board->lock);
}

void jobs_tick(Jobs *jobs, MuliVm *vm, MuliSearch *launched) {
    if (launched && muli_search_goal(launched)) share_best(jobs->board, launched);
    while (waitpid(-1, NULL, WNOHANG) > 0) continue;
    if (getppid() != jobs->supervisor && kill(jobs->supervisor, 0) != 0) jobs_stop(jobs);
    if (jobs->board->is_stopping)
        muli_pause(vm);
    else if (jobs->board->vacancies > 0)
        muli_pause_to_divide(vm);
}

bool jobs_paused(Jobs *jobs, MuliVm *vm) {
    Board *board = jobs->board;
    if (board->is_stopping) return false;
    if (!muli_can_divide(vm)) return true;
    if (board->vacancies-- <= 0) {
        board->vacancies++;
        return true;
    }
    jobs_flush(jobs);
    board->started++;
    pid_t child = fork();
    /* Where the system allows no more processes, the vacancy is gone for good. */
    if (child < 0)
        board->started--;
    else
        muli_divide(vm, child == 0);
    return true;
}

void jobs_flush(Jobs *jobs) {
    if (!jobs->output.length) return;
    lock(jobs->board);
    fwrite(jobs->output.data, 1, jobs->output.length, stdout);
    fflush(stdout);
    int failure = errno;
    pthread_mutex_unlock(&jobs->board->lock);
    errno = failure;
    buffer_truncate(&jobs->output, 0);
}

void jobs_print(Jobs *jobs, const char *bytes, size_t length) {
    buffer_append(&jobs->output, bytes, length);
    if (jobs->output.length >= OUTPUT_PIECE) jobs_flush(jobs);
}

static bool is_within_limit(Jobs *jobs) {
    if (!jobs->limit) return true;
    uint64_t before = jobs->board->admitted++;
    if (before + 1 >= jobs->limit) jobs_stop(jobs);
    return before < jobs->limit;
}

bool jobs_admit_solution(Jobs *jobs, Best best) {
    if (!best.goal) return is_within_limit(jobs);
    Board *board = jobs->board;
    lock(board);
    if (best_beats(best, board->best) && is_within_limit(jobs)) {
        board->best = best;
        return true;
    }
    board->beaten++;
    pthread_mutex_unlock(&board->lock);
    return false;
}

void jobs_end_best(Jobs *jobs) {
    pthread_mutex_unlock(&jobs->board->lock);
}

bool jobs_first_to_say(Jobs *jobs, const char *text) {
    Board *board = jobs->board;
    uint32_t hash = hash_bytes(text, strlen(text)), index = 0;
    lock(board);
    while (index < board->warning_count && board->warnings[index] != hash) index++;
    bool is_first = index == board->warning_count;
    if (is_first && index < REMEMBERED_WARNINGS) board->warnings[board->warning_count++] = hash;
    pthread_mutex_unlock(&board->lock);
    return is_first;
}

void jobs_leave(Jobs *jobs, Summary summary, int status, const char *message, int write_failure) {
    Board *board = jobs->board;
    jobs_flush(jobs);
    errno = write_failure ? write_failure : errno;
    status = finish_stream(stdout, "standard output", status);
    /* An undecided node gives a status and no message, and the other workers go on. */
    if (message || (status && status != STATUS_LIMIT)) jobs_stop(jobs);
    lock(board);
    summary_add(&board->summary, &summary);
    if (!board->status) board->status = status;
    if (message && !*board->message) snprintf(board->message, sizeof board->message, "%s", message);
    pthread_mutex_unlock(&board->lock);
    board->finished++;
    board->vacancies++;
    _exit(0);
}

int jobs_wait(Jobs *jobs, Summary *summary, const char **message) {
    Board *board = jobs->board;
    while (wait(NULL) > 0 || errno == EINTR) continue;
    *summary = board->summary;
    summary->solutions -= board->beaten < summary->solutions ? board->beaten : summary->solutions;
    if (jobs->limit && summary->solutions > jobs->limit) summary->solutions = jobs->limit;
    bool is_whole = board->finished == board->started;
    summary->has_gaps |= !is_whole;
    *message = !is_whole         ? "a worker process was killed, so solutions may be missing"
               : *board->message ? board->message
                                 : NULL;
    return is_whole ? board->status : STATUS_LIMIT;
}
