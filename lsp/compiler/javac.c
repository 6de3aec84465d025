/* Running the javac helper for one compilation. A message in either direction is a count and that many strings, each
 * a length and UTF-8 or other bytes, with big-endian numbers of four bytes. Compile.java describes the messages. */
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lsp/compiler/java.h"
#include "lsp/compiler/job.h"
#include "lsp/compiler/ranges.h"

enum { PATIENCE_SECONDS = 300, MOST_PARTS = 8, PART_LIMIT = 256 << 20, COMPLAINT_LIMIT = 2000 };

typedef struct Helper {
    Job *job;
    pid_t process;
    int socket, complaints;
    char *archive, *new_archive; /* of the JVM's own classes, which halves its start-up time */
    bool is_late;
} Helper;

/* What a JVM of another build, or for another jar, finds there it ignores; so those go into the name. */
static char *archive_path(const Job *job, const char *jar) {
    char *directory = cache_directory();
    Buffer bytes = {0};
    Digest digest = {0};
    struct stat status = {0};
    stat(jar, &status);
    buffer_format(&bytes, "%s %s %s %lld", job->request->jdk->home, job->request->jdk->version, jar,
                  (long long)status.st_mtime);
    digest_add(&digest, bytes.data, bytes.length);
    char *name = digest_text(digest), *path = directory ? string_format("%s/%s.jsa", directory, name) : NULL;
    free(name);
    buffer_free(&bytes);
    free(directory);
    return path;
}

static Strings command_for(Helper *helper, const char *jar, bool may_share) {
    static const char *const options[] = {"-XX:TieredStopAtLevel=1", "-XX:+VerifySharedSpaces", "-cp"};
    Strings command = java_command(helper->job->request->jdk);
    helper->archive = may_share ? archive_path(helper->job, jar) : NULL;
    if (helper->archive && utimensat(AT_FDCWD, helper->archive, NULL, 0) == 0) {
        strings_add(&command, string_format("-XX:SharedArchiveFile=%s", helper->archive));
    } else if (helper->archive) {
        helper->new_archive = string_format("%s.%d.part", helper->archive, (int)getpid());
        strings_add(&command, string_format("-XX:ArchiveClassesAtExit=%s", helper->new_archive));
    }
    for (size_t i = 0; i < COUNT_OF(options); i++) strings_add(&command, string_copy(options[i]));
    strings_add(&command, string_copy(jar));
    strings_add(&command, string_copy("de.wwu.muli.javac.Compile"));
    return command;
}

static bool start(Helper *helper, Strings command) {
    int pair[2];
    helper->complaints = memfd_create("javac", MFD_CLOEXEC);
    if (helper->complaints < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) return false;
    Strings environment = java_environment();
    pid_t parent = getpid();
    helper->process = fork();
    if (helper->process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        bool is_wired = dup2(pair[1], STDIN_FILENO) >= 0 && dup2(pair[1], STDOUT_FILENO) >= 0 &&
                        dup2(helper->complaints, STDERR_FILENO) >= 0;
        if (is_wired && getppid() == parent) execve(command.items[0], command.items, environment.items);
        _exit(127);
    }
    strings_free(&environment);
    close(pair[1]);
    helper->socket = pair[0];
    return helper->process > 0;
}

static void put_number(Buffer *out, size_t number) {
    uint32_t bytes = htonl((uint32_t)number);
    buffer_append(out, &bytes, sizeof bytes);
}

static void put_part(Buffer *out, const char *bytes, size_t length) {
    put_number(out, length);
    buffer_append(out, bytes, length);
}

/* A helper that has died shows when its answer is missing. */
static void send_and_free(const Helper *helper, Buffer *message) {
    for (size_t sent = 0; sent < message->length;) {
        ssize_t count = send(helper->socket, message->data + sent, message->length - sent, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) break;
        if (count > 0) sent += (size_t)count;
    }
    buffer_free(message);
}

static void send_strings(const Helper *helper, Strings *parts) {
    Buffer message = {0};
    put_number(&message, parts->count);
    VECTOR_EACH (part, parts) put_part(&message, *part, strlen(*part));
    send_and_free(helper, &message);
    strings_free(parts);
}

static bool receive_bytes(Helper *helper, void *bytes, size_t length) {
    for (size_t got = 0; got < length;) {
        int ready = poll(&(struct pollfd){.fd = helper->socket, .events = POLLIN}, 1, PATIENCE_SECONDS * 1000);
        helper->is_late = ready == 0;
        ssize_t count = ready > 0 ? read(helper->socket, (char *)bytes + got, length - got) : ready;
        if (count == 0 || (count < 0 && errno != EINTR)) return false;
        if (count > 0) got += (size_t)count;
    }
    return true;
}

static bool receive_number(Helper *helper, size_t *number, size_t limit) {
    uint32_t bytes = 0;
    bool is_there = receive_bytes(helper, &bytes, sizeof bytes);
    *number = ntohl(bytes);
    return is_there && *number <= limit;
}

static bool receive(Helper *helper, Buffer *parts) {
    size_t count, length;
    if (!receive_number(helper, &count, MOST_PARTS)) return false;
    for (size_t i = 0; i < count; i++) {
        if (!receive_number(helper, &length, PART_LIMIT)) return false;
        parts[i] = (Buffer){memory_allocate(length + 1), length, length + 1};
        if (!receive_bytes(helper, parts[i].data, length)) return false;
    }
    return true;
}

static void serve_list(const Helper *helper, const Buffer *parts) {
    Strings types = {0};
    job_list_package(helper->job, buffer_text(&parts[1]), &types);
    send_strings(helper, &types);
}

static void serve_read(const Helper *helper, const Buffer *parts) {
    Job *job = helper->job;
    const SourceFile *file = map_get(&job->files, buffer_text(&parts[1]));
    Buffer message = {0};
    put_number(&message, 1);
    put_part(&message, file ? buffer_text(&file->source.java) : "", file ? file->source.java.length : 0);
    send_and_free(helper, &message);
    if (!file || json_object_get(job->inputs, file->path)) return;
    json_object_set_new_nocheck(job->inputs, file->path, json_string(file->digest));
    VECTOR_EACH (replacement, &file->source.replacements) {
        if (replacement->is_refused) job_report(job, file, replacement->offset, true, REFUSED_FREE_MESSAGE);
    }
}

static void take_report(const Helper *helper, const Buffer *parts) {
    const SourceFile *file = map_get(&helper->job->files, buffer_text(&parts[2]));
    uint32_t offset =
        file ? source_offset_from_java(&file->source, (uint32_t)strtoul(buffer_text(&parts[3]), NULL, 10), false) : 0;
    job_report(helper->job, file, offset, strcmp(buffer_text(&parts[1]), "ERROR") == 0, buffer_text(&parts[4]));
}

static void take_class(const Helper *helper, const Buffer *parts) {
    Job *job = helper->job;
    const SourceFile *file = map_get(&job->files, buffer_text(&parts[2]));
    CompiledClass class = {.name = string_copy(buffer_text(&parts[1])),
                           .path = string_copy(buffer_text(&parts[2])),
                           .is_in_target = file && file->shown};
    Buffer bytes = {0};
    if (!file || !class_with_ranges(&bytes, (const uint8_t *)buffer_text(&parts[3]), parts[3].length, &file->source,
                                    &class.has_main))
        job_fail(job, string_format("javac wrote a damaged class %s", class.name));
    VECTOR_PUSH(&job->result->classes, class);
    VECTOR_PUSH(&job->class_files, bytes);
}

/* Returns whether the helper came to its end. */
static bool serve(Helper *helper) {
    static const struct {
        const char *name;
        void (*handle)(const Helper *, const Buffer *);
    } handlers[] = {{"list", serve_list}, {"read", serve_read}, {"report", take_report}, {"class", take_class}};
    for (;;) {
        Buffer parts[MOST_PARTS] = {0};
        bool is_whole = receive(helper, parts), is_done = strcmp(buffer_text(parts), "done") == 0;
        for (size_t i = 0; is_whole && i < COUNT_OF(handlers); i++) {
            if (strcmp(buffer_text(parts), handlers[i].name) == 0) handlers[i].handle(helper, parts);
        }
        for (size_t i = 0; i < MOST_PARTS; i++) buffer_free(&parts[i]);
        if (!is_whole || is_done) return is_whole;
    }
}

static void send_request(const Helper *helper, const char *api, const char *legacy) {
    Strings request = {0};
    Buffer classpath = {0};
    buffer_add(&classpath, api);
    VECTOR_EACH (entry, &helper->job->request->classpath) buffer_format(&classpath, "\n%s", *entry);
    strings_add(&request, buffer_take(&classpath));
    strings_add(&request, string_copy(legacy));
    VECTOR_EACH (target, &helper->job->targets) strings_add(&request, string_copy((*target)->path));
    send_strings(helper, &request);
}

static void complain(const Helper *helper, int status) {
    char text[COMPLAINT_LIMIT] = "";
    if (pread(helper->complaints, text, sizeof text - 1, 0) < 0) *text = '\0';
    char *how = helper->is_late       ? string_format("did not answer for %d seconds", PATIENCE_SECONDS)
                : WIFSIGNALED(status) ? string_format("was ended by signal %d", WTERMSIG(status))
                                      : string_format("ended with status %d", WEXITSTATUS(status));
    job_fail(helper->job, string_format("the Java compiler (%s/bin/java) %s%s%s", helper->job->request->jdk->home, how,
                                        *text ? "\n" : "", text));
    free(how);
}

/* False if the JVM gave up before its first message, which an archive may have caused. */
static bool attempt(Job *job, char *const jars[3], bool may_share) {
    Helper helper = {.job = job, .socket = -1};
    Strings command = command_for(&helper, jars[0], may_share);
    bool is_settled = true;
    if (start(&helper, command)) {
        send_request(&helper, jars[1], jars[2]);
        bool is_done = serve(&helper);
        int status = 0;
        if (helper.is_late || (is_done && !helper.new_archive)) kill(helper.process, SIGKILL);
        shutdown(helper.socket, SHUT_RDWR);
        while (waitpid(helper.process, &status, 0) < 0 && errno == EINTR) continue;
        if (helper.new_archive && (status != 0 || rename(helper.new_archive, helper.archive) != 0))
            unlink(helper.new_archive);
        is_settled = is_done || !helper.archive || helper.is_late || json_object_size(job->inputs) ||
                     (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        if (!is_settled) unlink(helper.archive);
        if (!is_done && is_settled) complain(&helper, status);
    } else {
        job_fail(job, string_format("cannot start %s: %s", command.items[0], strerror(errno)));
    }
    if (helper.socket >= 0) close(helper.socket);
    if (helper.complaints >= 0) close(helper.complaints);
    free(helper.archive);
    free(helper.new_archive);
    strings_free(&command);
    return is_settled;
}

void job_run_helper(Job *job) {
    static const char *const names[] = {"muli-javac.jar", "muli-api.jar", "muli-legacy.jar"};
    char *jars[COUNT_OF(names)] = {0}, *error = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && !error; i++) jars[i] = data_file(names[i], &error);
    if (error)
        job_fail(job, error);
    else if (!attempt(job, jars, true))
        attempt(job, jars, false);
    for (size_t i = 0; i < COUNT_OF(names); i++) free(jars[i]);
}
