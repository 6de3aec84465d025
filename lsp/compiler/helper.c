#include "lsp/compiler/helper.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lsp/compiler/project.h"

enum { COMPLAINT_LIMIT = 2000 };

#define OPEN(package) "--add-opens=jdk.compiler/com.sun.tools.javac." package "=ALL-UNNAMED"

/* In megabytes; 0 if there is no `ulimit -v`. */
static unsigned long address_space_limit(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur >> 20 : 0;
}

static Strings java_command(const Jdk *jdk) {
    static const char *const options[] = {
        "-XX:+UseSerialGC", "-Xss16m", "-Duser.language=en", "-Xlog:disable", "-XX:+DisplayVMOutputToStderr",
        /* Nothing is written into the user's folders. */
        "-XX:-UsePerfData", "-XX:+ErrorFileToStderr", "-XX:-DumpReplayDataOnError", "-XX:-CreateCoredumpOnCrash",
        OPEN("api"), OPEN("code"), OPEN("comp"), OPEN("jvm"), OPEN("tree"), OPEN("util")};
    Strings command = {0};
    strings_add(&command, string_format("%s/bin/java", jdk->home));
    for (size_t i = 0; i < COUNT_OF(options); i++) strings_add(&command, string_copy(options[i]));
    if (!address_space_limit()) return command;
    /* Left alone, the JVM reserves gigabytes that it will never use. */
    strings_add(&command, string_format("-Xmx%lum", address_space_limit() / 4));
    strings_add(&command, string_copy("-XX:CompressedClassSpaceSize=32m"));
    strings_add(&command, string_copy("-XX:ReservedCodeCacheSize=48m"));
    return command;
}

static Strings java_environment(void) {
    Strings environment = {0};
    /* The JVM reads file names in the locale's encoding, so it gets one that can hold them all. */
    strings_add(&environment, string_copy("LC_ALL=C.UTF-8"));
    if (address_space_limit()) strings_add(&environment, string_copy("MALLOC_ARENA_MAX=1"));
    for (char **entry = environ; *entry; entry++) {
        if (strncmp(*entry, "LC_ALL=", strlen("LC_ALL=")) != 0) strings_add(&environment, string_copy(*entry));
    }
    return environment;
}

static bool add_data_file(Strings *command, const char *name, char **error) {
    char *path = data_file(name, error);
    if (path) strings_add(command, path);
    return path;
}

/* Main.java lists the arguments. */
static bool add_arguments(Strings *command, const HelperRequest *request, char **error) {
    if (strcmp(request->use, "batch") == 0) {
        strings_add(command, string_copy("-XX:TieredStopAtLevel=1"));
        strings_add(command, string_copy("-XX:+VerifySharedSpaces"));
    }
    if (request->jvm_option) strings_add(command, string_copy(request->jvm_option));
    strings_add(command, string_copy("-cp"));
    if (!add_data_file(command, "muli-javac.jar", error)) return false;
    strings_add(command, string_copy("de.wwu.muli.javac.Main"));
    strings_add(command, string_copy(request->use));
    static const char *const jars[] = {"muli-api.jar", "muli-legacy.jar", "muli-api-sources.jar"};
    for (size_t i = 0; i < COUNT_OF(jars); i++) {
        if (!add_data_file(command, jars[i], error)) return false;
    }
    char *cache = cache_directory();
    strings_add(command, cache ? cache : string_copy(""));
    class_path_expand(request->classpath, command);
    return true;
}

/* Only the kernel can end a helper that is stuck when we are killed, and posix_spawn() and libuv cannot ask it to. */
static pid_t spawn(const Strings *command, int socket, int complaints) {
    Strings environment = java_environment();
    pid_t parent = getpid(), child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        bool is_wired = dup2(socket, STDIN_FILENO) >= 0 && dup2(complaints, STDOUT_FILENO) >= 0 &&
                        dup2(complaints, STDERR_FILENO) >= 0;
        if (is_wired && getppid() == parent) execve(command->items[0], command->items, environment.items);
        _exit(127);
    }
    strings_free(&environment);
    return child;
}

static bool launch(HelperProcess *process, const Strings *command, char **error) {
    int pair[2] = {-1, -1}, complaints = memfd_create("javac", MFD_CLOEXEC);
    bool has_files = complaints >= 0 && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) == 0;
    pid_t id = has_files ? spawn(command, pair[1], complaints) : -1;
    if (id < 0) *error = string_format("cannot start %s: %s", command->items[0], strerror(errno));
    if (has_files) close(pair[1]);
    if (id < 0 && has_files) close(pair[0]);
    if (id < 0 && complaints >= 0) close(complaints);
    if (id > 0) *process = (HelperProcess){id, pair[0], complaints};
    return id > 0;
}

bool helper_start(HelperProcess *process, const HelperRequest *request, char **error) {
    Strings command = java_command(request->jdk);
    bool is_started = add_arguments(&command, request, error) && launch(process, &command, error);
    strings_free(&command);
    return is_started;
}

void helper_kill(const HelperProcess *process) {
    if (process->id > 0) kill(process->id, SIGKILL);
}

int helper_wait(HelperProcess *process, char **how) {
    int status = 0;
    while (waitpid(process->id, &status, 0) < 0 && errno == EINTR) continue;
    char text[COMPLAINT_LIMIT] = "";
    if (pread(process->complaints, text, sizeof text - 1, 0) < 0) *text = '\0';
    *how = string_format("%s %d%s%s", WIFSIGNALED(status) ? "was ended by signal" : "ended with status",
                         WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status), *text ? "\n" : "", text);
    close(process->complaints);
    process->id = 0;
    return status;
}
