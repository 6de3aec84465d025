#include "lsp/compiler/javac.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/unicode.h"
#include "lsp/compiler/channel.h"
#include "lsp/compiler/heirs.h"
#include "lsp/compiler/helper.h"
#include "lsp/compiler/ranges.h"
#include "lsp/compiler/sources.h"

enum { PATIENCE_SECONDS = 300, READ_SIZE = 1 << 16 };

typedef struct Batch {
    Job *job;
    HelperProcess process;
    Buffer arrived;
    char *archive, *new_archive; /* of the JVM's own classes, which halves its start-up time */
    bool is_late;
} Batch;

/* What a JVM of another build, or for another jar, finds there it ignores; so those go into the name. */
static char *archive_path(const Jdk *jdk) {
    char *directory = cache_directory(), *error = NULL, *jar = data_file("muli-javac.jar", &error), *path = NULL;
    struct stat status;
    if (directory && jar && stat(jar, &status) == 0) {
        char *identity = string_format("%s %s %s %lld", jdk->home, jdk->version, jar, (long long)status.st_mtime);
        char *name = digest_of(identity, strlen(identity));
        path = string_format("%s/%s.jsa", directory, name);
        free(name);
        free(identity);
    }
    free(jar);
    free(error);
    free(directory);
    return path;
}

static char *archive_option(Batch *batch) {
    batch->archive = archive_path(batch->job->request->jdk);
    if (!batch->archive) return NULL;
    if (utimensat(AT_FDCWD, batch->archive, NULL, 0) == 0)
        return string_format("-XX:SharedArchiveFile=%s", batch->archive);
    batch->new_archive = string_format("%s.%d.part", batch->archive, (int)getpid());
    return string_format("-XX:ArchiveClassesAtExit=%s", batch->new_archive);
}

/* A helper that has died shows when its answer is missing. */
static void send_and_free(const Batch *batch, Message *message) {
    Buffer bytes = {0};
    message_encode(message, &bytes);
    for (size_t sent = 0; sent < bytes.length;) {
        ssize_t count = send(batch->process.socket, bytes.data + sent, bytes.length - sent, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) break;
        if (count > 0) sent += (size_t)count;
    }
    buffer_free(&bytes);
}

static bool receive(Batch *batch, Message *message) {
    while (!message_decode(&batch->arrived, message)) {
        char chunk[READ_SIZE];
        int ready = poll(&(struct pollfd){.fd = batch->process.socket, .events = POLLIN}, 1, PATIENCE_SECONDS * 1000);
        batch->is_late = ready == 0;
        ssize_t count = ready > 0 ? read(batch->process.socket, chunk, sizeof chunk) : ready;
        if (count == 0 || (count < 0 && errno != EINTR)) return false;
        if (count > 0) buffer_append(&batch->arrived, chunk, (size_t)count);
    }
    return true;
}

static void send_files(const Batch *batch, const SourceFiles *files) {
    Message message = {0};
    VECTOR_EACH (file, files) {
        message_add_text(&message, (*file)->path);
        message_add_words(&message, &(*file)->source.types);
    }
    send_and_free(batch, &message);
}

static void serve_list(const Batch *batch, const Message *question) {
    SourceFiles files = sources_of_package(batch->job, message_text(question, 1));
    send_files(batch, &files);
    VECTOR_FREE(&files);
}

static void serve_heirs(const Batch *batch, const Message *question) {
    Job *job = batch->job;
    Message list = {0};
    if (strcmp(message_text(question, 1), "true") == 0 || heirs_matter_to_region(job)) {
        list = heirs_list(job);
        free(job->heirs);
        job->heirs = heirs_digest(&list);
    }
    send_and_free(batch, &list);
}

static void serve_read(const Batch *batch, const Message *question) {
    Job *job = batch->job;
    const SourceFile *file = map_get(&job->files, message_text(question, 1));
    Message answer = {0};
    message_add(&answer, file ? buffer_text(&file->source.java) : "", file ? file->source.java.length : 0);
    send_and_free(batch, &answer);
    if (!file || json_object_get(job->inputs, file->path)) return;
    json_object_set_new_nocheck(job->inputs, file->path, json_string(file->digest));
    if (file->problem.message)
        job_report(job, file, utf8_length_in_utf16(file->source.text.data, file->problem.offset),
                   file->problem.is_error, file->problem.message);
    VECTOR_EACH (replacement, &file->source.replacements) {
        if (replacement->is_refused) job_report(job, file, replacement->offset, true, REFUSED_FREE_MESSAGE);
    }
}

static void take_report(const Batch *batch, const Message *report) {
    const SourceFile *file = map_get(&batch->job->files, message_text(report, 2));
    uint32_t java_offset = (uint32_t)strtoul(message_text(report, 3), NULL, 10);
    job_report(batch->job, file, file ? source_offset_from_java(&file->source, java_offset, false) : 0,
               strcmp(message_text(report, 1), "ERROR") == 0, message_text(report, 4));
}

static void take_class(const Batch *batch, const Message *message) {
    Job *job = batch->job;
    const SourceFile *file = map_get(&job->files, message_text(message, 2));
    CompiledClass class = {.name = string_copy(message_text(message, 1)),
                           .path = string_copy(message_text(message, 2)),
                           .is_in_target = file && file->shown};
    Buffer bytes = {0};
    if (!file || !class_with_ranges(&bytes, (const uint8_t *)message_text(message, 3), message_part(message, 3)->length,
                                    &file->source, &class.has_main))
        job_fail(job, string_format("javac wrote a damaged class %s", class.name));
    VECTOR_PUSH(&job->result->classes, class);
    VECTOR_PUSH(&job->class_files, bytes);
}

/* One that is too large to tell gets null, which equals no digest. */
static void take_library(const Batch *batch, const Message *message) {
    char *digest = library_digest(message_text(message, 1));
    json_object_set_new_nocheck(batch->job->libraries, message_text(message, 1),
                                digest ? json_string(digest) : json_null());
    free(digest);
}

/* Returns whether the helper came to its end. */
static bool serve(Batch *batch) {
    static const struct {
        const char *name;
        void (*handle)(const Batch *, const Message *);
    } handlers[] = {{"list", serve_list},    {"heirs", serve_heirs}, {"read", serve_read},
                    {"report", take_report}, {"class", take_class},  {"library", take_library}};
    send_files(batch, &batch->job->targets);
    bool is_done = false;
    for (Message message = {0}; !is_done && receive(batch, &message); message_free(&message)) {
        is_done = strcmp(message_text(&message, 0), "done") == 0;
        for (size_t i = 0; i < COUNT_OF(handlers); i++) {
            if (strcmp(message_text(&message, 0), handlers[i].name) == 0) handlers[i].handle(batch, &message);
        }
    }
    return is_done;
}

static void complain(const Batch *batch, const char *how) {
    const char *home = batch->job->request->jdk->home;
    job_fail(batch->job, batch->is_late ? string_format("the Java compiler (%s/bin/java) did not answer for %d seconds",
                                                        home, PATIENCE_SECONDS)
                                        : string_format("the Java compiler (%s/bin/java) %s", home, how));
}

/* False if the JVM gave up before it read a source, which an archive may have caused. */
static bool finish(Batch *batch, bool is_done) {
    if (batch->is_late || (is_done && !batch->new_archive)) helper_kill(&batch->process);
    close(batch->process.socket);
    char *how = NULL;
    int status = helper_wait(&batch->process, &how);
    if (batch->new_archive && (status != 0 || rename(batch->new_archive, batch->archive) != 0))
        unlink(batch->new_archive);
    bool is_settled = is_done || !batch->archive || batch->is_late || json_object_size(batch->job->inputs) ||
                      (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    if (!is_settled) unlink(batch->archive);
    if (!is_done && is_settled) complain(batch, how);
    free(how);
    return is_settled;
}

static bool attempt(Job *job, bool may_share) {
    Batch batch = {.job = job};
    char *option = may_share ? archive_option(&batch) : NULL, *error = NULL;
    HelperRequest request = {"batch", job->request->jdk, &job->request->classpath, option};
    bool is_settled = !helper_start(&batch.process, &request, &error) || finish(&batch, serve(&batch));
    if (error) job_fail(job, error);
    buffer_free(&batch.arrived);
    free(batch.archive);
    free(batch.new_archive);
    free(option);
    return is_settled;
}

void javac_compile(Job *job) {
    if (!attempt(job, true)) attempt(job, false);
}
