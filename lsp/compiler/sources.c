#include "lsp/compiler/sources.h"

#include <errno.h>
#include <string.h>

#include "lsp/compiler/project.h"

SourceFile *sources_read(Job *job, const char *path) {
    SourceFile *file = map_get(&job->files, path);
    if (file) return file;
    const json_t *overlay = json_object_get(job->request->overlays, path);
    Buffer bytes = {0}, text = {0};
    if (json_is_string(overlay)) buffer_append(&bytes, json_string_value(overlay), json_string_length(overlay));
    if (json_is_string(overlay) || file_read(path, &bytes, SOURCE_SIZE_LIMIT)) {
        file = memory_allocate(sizeof *file);
        file->path = string_copy(path);
        file->digest = digest_of(bytes.data, bytes.length);
        source_decode(&text, buffer_text(&bytes), bytes.length);
        source_init(&file->source, buffer_text(&text), text.length, true);
        map_put(&job->files, path, file);
    }
    buffer_free(&bytes);
    buffer_free(&text);
    return file;
}

bool sources_open_targets(Job *job) {
    VECTOR_EACH (target, &job->request->targets) {
        char *real = realpath(*target, NULL);
        SourceFile *file =
            real || json_object_get(job->request->overlays, *target) ? sources_read(job, real ? real : *target) : NULL;
        if (!file)
            job_fail(job, errno == EFBIG ? string_format("%s is larger than the limit of %d MB for a source file",
                                                         *target, SOURCE_SIZE_LIMIT >> 20)
                                         : string_format("cannot read %s: %s", *target, strerror(errno)));
        free(real);
        if (!file || file->shown) continue;
        file->shown = *target;
        VECTOR_PUSH(&job->targets, file);
        strings_add_once(&job->roots, package_root(file->path, file->source.package));
    }
    VECTOR_EACH (entry, &job->request->source_path) {
        char *real = realpath(*entry, NULL);
        if (real)
            strings_add_once(&job->roots, real);
        else
            job_fail(job, string_format("cannot use %s as a source path: %s", *entry, strerror(errno)));
    }
    if (job->roots.count) job->result->root = string_copy(*job->roots.items[0] ? job->roots.items[0] : "/");
    return !job_has_errors(job);
}

char *listing_digest(const char *directory) {
    Strings paths = sources_in(directory);
    Digest digest = {0};
    VECTOR_EACH (path, &paths) digest_add_text(&digest, *path);
    strings_free(&paths);
    return digest_text(digest);
}

static void add_files(Job *job, const char *directory, const char *package, SourceFiles *files) {
    char *digest = listing_digest(directory);
    json_object_set_new_nocheck(job->listings, directory, json_string(digest));
    free(digest);
    Strings paths = sources_in(directory);
    VECTOR_EACH (path, &paths) {
        char *real = realpath(*path, NULL);
        SourceFile *file = real ? sources_read(job, real) : NULL;
        free(real);
        if (file && strcmp(file->source.package, package) == 0) VECTOR_PUSH(files, file);
    }
    strings_free(&paths);
}

SourceFiles sources_of_package(Job *job, const char *package) {
    Strings directories = {0};
    VECTOR_EACH (root, &job->roots) strings_add_once(&directories, package_directory(*root, package));
    VECTOR_EACH (target, &job->targets) {
        if (strcmp((*target)->source.package, package) == 0)
            strings_add_once(&directories, path_directory((*target)->path));
    }
    SourceFiles files = {0};
    VECTOR_EACH (directory, &directories) add_files(job, *directory, package, &files);
    strings_free(&directories);
    return files;
}
