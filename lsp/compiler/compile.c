#include "lsp/compiler/compile.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "lsp/compiler/job.h"

void job_report(Job *job, const SourceFile *file, uint32_t offset, bool is_error, const char *message) {
    CompileMessage report = {.is_error = is_error};
    const char *kind = is_error ? "error" : "warning";
    Buffer text = {0};
    size_t first_line = strcspn(message, "\n");
    if (file) {
        report.path = string_copy(file->path);
        report.point = source_point(&file->source, offset);
        buffer_format(&text, "%s:%u:%u: %s: %.*s\n", file->shown ? file->shown : file->path, report.point.line,
                      report.point.column, kind, (int)first_line, message);
        source_quote(&file->source, report.point, &text);
    } else {
        buffer_format(&text, "muli: %s: %.*s\n", kind, (int)first_line, message);
    }
    if (message[first_line]) buffer_format(&text, "%s\n", message + first_line + 1);
    report.text = buffer_take(&text);
    VECTOR_PUSH(&job->result->messages, report);
}

void job_fail(Job *job, char *message) {
    job_report(job, NULL, 0, true, message);
    free(message);
}

bool job_has_errors(const Job *job) {
    VECTOR_EACH (message, &job->result->messages) {
        if (message->is_error) return true;
    }
    return false;
}

static void write_class_files(Job *job) {
    for (size_t i = 0; i < job->class_files.count && !job_has_errors(job); i++) {
        char *path = string_format("%s/%s.class", job->request->output, job->result->classes.items[i].name),
             *directory = path_directory(path);
        if (!directories_make(directory) ||
            !file_replace(path, job->class_files.items[i].data, job->class_files.items[i].length))
            job_fail(job, string_format("cannot write %s: %s", path, strerror(errno)));
        free(directory);
        free(path);
    }
}

static void free_file(void *value) {
    SourceFile *file = value;
    source_free(&file->source);
    free(file->path);
    free(file->digest);
    free(file);
}

bool compile(Compilation *result, const CompileRequest *request) {
    *result = (Compilation){0};
    Job job = {.request = request, .result = result, .inputs = json_object(), .listings = json_object()};
    char *key = job_open_targets(&job) && !request->output ? cache_key(&job) : NULL;
    if (!job_has_errors(&job) && !(key && cache_load(&job, key))) {
        job_run_helper(&job);
        if (request->output)
            write_class_files(&job);
        else if (!job_has_errors(&job))
            cache_store(&job, key);
    }
    bool succeeded = !job_has_errors(&job);
    free(key);
    VECTOR_EACH (bytes, &job.class_files) buffer_free(bytes);
    VECTOR_FREE(&job.class_files);
    VECTOR_FREE(&job.targets);
    strings_free(&job.roots);
    map_free(&job.files, free_file);
    json_decref(job.inputs);
    json_decref(job.listings);
    return succeeded;
}

void compilation_free(Compilation *compilation) {
    VECTOR_EACH (class, &compilation->classes) {
        free(class->name);
        free(class->path);
    }
    VECTOR_EACH (message, &compilation->messages) {
        free(message->path);
        free(message->text);
    }
    VECTOR_FREE(&compilation->classes);
    VECTOR_FREE(&compilation->messages);
    free(compilation->jar);
    free(compilation->root);
    if (compilation->memory_file > 0) close(compilation->memory_file);
    *compilation = (Compilation){0};
}

const char *compilation_source_of(const Compilation *compilation, const char *class_name) {
    VECTOR_EACH (class, &compilation->classes) {
        if (strcmp(class->name, class_name) == 0) return class->path;
    }
    return NULL;
}
