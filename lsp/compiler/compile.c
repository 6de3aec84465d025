#include "lsp/compiler/compile.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "lsp/compiler/cache.h"
#include "lsp/compiler/javac.h"
#include "lsp/compiler/sources.h"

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
    free(file->problem.message);
    free(file);
}

bool compile(Compilation *result, const CompileRequest *request) {
    *result = (Compilation){0};
    Job job = {.request = request,
               .result = result,
               .inputs = json_object(),
               .listings = json_object(),
               .libraries = json_object()};
    char *key = sources_open_targets(&job) && !request->output ? cache_key(&job) : NULL;
    if (!job_has_errors(&job) && !(key && cache_load(&job, key))) {
        javac_compile(&job);
        if (request->output)
            write_class_files(&job);
        else if (!job_has_errors(&job))
            cache_store(&job, key);
    }
    bool succeeded = !job_has_errors(&job);
    free(key);
    free(job.heirs);
    VECTOR_EACH (bytes, &job.class_files) buffer_free(bytes);
    VECTOR_FREE(&job.class_files);
    VECTOR_FREE(&job.targets);
    strings_free(&job.roots);
    map_free(&job.files, free_file);
    json_decref(job.inputs);
    json_decref(job.listings);
    json_decref(job.libraries);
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
    strings_free(&compilation->resources);
    if (compilation->memory_file > 0) close(compilation->memory_file);
    *compilation = (Compilation){0};
}

const char *compilation_source_of(const Compilation *compilation, const char *class_name) {
    VECTOR_EACH (class, &compilation->classes) {
        if (strcmp(class->name, class_name) == 0) return class->path;
    }
    return NULL;
}
