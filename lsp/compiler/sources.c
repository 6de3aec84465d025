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
        file->problem = source_decode_as(&text, buffer_text(&bytes), bytes.length,
                                         json_is_string(overlay) ? NULL : job->request->encoding);
        source_init(&file->source, buffer_text(&text), text.length, true);
        map_put(&job->files, path, file);
    }
    buffer_free(&bytes);
    buffer_free(&text);
    return file;
}

static void find_resources(Job *job) {
    if (!job->roots.count) return;
    const char *first = *job->roots.items[0] ? job->roots.items[0] : "/";
    if (is_directory(first)) strings_add(&job->result->resources, string_copy(first));
    VECTOR_EACH (root, &job->roots) project_add_resources(*root, &job->result->resources);
}

bool sources_open_targets(Job *job) {
    char *unknown = encoding_refusal(job->request->encoding);
    if (unknown) {
        job_fail(job, unknown);
        return false;
    }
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
        char *root = package_root(file->path, file->source.package);
        project_add_roots(root, &job->roots);
        free(root);
    }
    VECTOR_EACH (entry, &job->request->source_path) {
        char *real = realpath(*entry, NULL);
        if (real)
            strings_add_once(&job->roots, real);
        else
            job_fail(job, string_format("cannot use %s as a source path: %s", *entry, strerror(errno)));
    }
    find_resources(job);
    return !job_has_errors(job);
}

static json_t *digest_json(Digest digest) {
    char *text = digest_text(digest);
    json_t *result = json_string(text);
    free(text);
    return result;
}

/* Cheap, but it changes with every edit. */
static json_t *status_digest(const Job *job, const Strings *paths) {
    Digest digest = {0};
    VECTOR_EACH (path, paths) {
        char *real = realpath(*path, NULL);
        const char *overlay = real ? json_string_value(json_object_get(job->request->overlays, real)) : NULL;
        struct stat status;
        if (real && stat(real, &status) == 0) digest_add_status(&digest, real, &status);
        if (overlay) digest_add_text(&digest, overlay);
        free(real);
    }
    return digest_json(digest);
}

static SourceFiles read_all(Job *job, const Strings *paths) {
    SourceFiles files = {0};
    VECTOR_EACH (path, paths) {
        char *real = realpath(*path, NULL);
        SourceFile *file = real ? sources_read(job, real) : NULL;
        if (file) VECTOR_PUSH(&files, file);
        free(real);
    }
    return files;
}

/* A file that javac never reads still matters by the classes that it declares, since they may hide others. */
static json_t *declarations_digest(const SourceFiles *files) {
    Digest digest = {0};
    VECTOR_EACH (file, files) {
        digest_add_text(&digest, (*file)->path);
        VECTOR_EACH (type, &(*file)->source.types) digest_add_text(&digest, *type);
    }
    return digest_json(digest);
}

static bool equals_new(const json_t *known, json_t *now) {
    bool is_equal = json_equal(known, now);
    json_decref(now);
    return is_equal;
}

bool listing_holds(Job *job, const char *directory, const json_t *listing) {
    Strings paths = sources_in(directory);
    bool holds = equals_new(json_array_get(listing, 0), status_digest(job, &paths));
    if (!holds) {
        SourceFiles files = read_all(job, &paths);
        holds = equals_new(json_array_get(listing, 1), declarations_digest(&files));
        VECTOR_FREE(&files);
    }
    strings_free(&paths);
    return holds;
}

static void add_files(Job *job, const char *directory, const char *package, SourceFiles *out) {
    Strings paths = sources_in(directory);
    json_t *status = status_digest(job, &paths);
    SourceFiles files = read_all(job, &paths);
    if (!json_object_get(job->listings, directory))
        json_object_set_new_nocheck(job->listings, directory, json_pack("[Oo]", status, declarations_digest(&files)));
    VECTOR_EACH (file, &files) {
        if (strcmp((*file)->source.package, package) == 0) VECTOR_PUSH(out, *file);
    }
    VECTOR_FREE(&files);
    json_decref(status);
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
