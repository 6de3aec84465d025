/* Finding and reading the sources of a compilation. */
#include <dirent.h>
#include <errno.h>
#include <string.h>

#include "lsp/compiler/job.h"

static bool is_source_name(const char *name) {
    return *name != '.' && (ends_with(name, ".muli") || ends_with(name, ".java"));
}

SourceFile *job_file(Job *job, const char *path) {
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

static void add_once(Strings *strings, char *text) {
    VECTOR_EACH (known, strings) {
        if (strcmp(*known, text) != 0) continue;
        free(text);
        return;
    }
    strings_add(strings, text);
}

bool job_open_targets(Job *job) {
    VECTOR_EACH (target, &job->request->targets) {
        char *real = realpath(*target, NULL);
        SourceFile *file =
            real || json_object_get(job->request->overlays, *target) ? job_file(job, real ? real : *target) : NULL;
        if (!file)
            job_fail(job, errno == EFBIG ? string_format("%s is larger than the limit of %d MB for a source file",
                                                         *target, SOURCE_SIZE_LIMIT >> 20)
                                         : string_format("cannot read %s: %s", *target, strerror(errno)));
        free(real);
        if (!file || file->shown) continue;
        file->shown = *target;
        VECTOR_PUSH(&job->targets, file);
        add_once(&job->roots, source_package_root(&file->source, file->path));
    }
    VECTOR_EACH (entry, &job->request->source_path) {
        char *real = realpath(*entry, NULL);
        if (real)
            add_once(&job->roots, real);
        else
            job_fail(job, string_format("cannot use %s as a source path: %s", *entry, strerror(errno)));
    }
    if (job->roots.count) job->result->root = string_copy(*job->roots.items[0] ? job->roots.items[0] : "/");
    return !job_has_errors(job);
}

static int by_text(const void *one, const void *other) {
    return strcmp(*(char *const *)one, *(char *const *)other);
}

static Strings sources_in(const char *directory) {
    Strings paths = {0};
    DIR *listing = opendir(*directory ? directory : "/");
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        bool may_be_file = entry->d_type == DT_REG || entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN;
        if (may_be_file && is_source_name(entry->d_name))
            strings_add(&paths, string_format("%s/%s", directory, entry->d_name));
    }
    if (listing) closedir(listing);
    if (paths.count) qsort((void *)paths.items, paths.count, sizeof(char *), by_text);
    return paths;
}

char *listing_digest(const char *directory) {
    Strings paths = sources_in(directory);
    Digest digest = {0};
    VECTOR_EACH (path, &paths) digest_add_text(&digest, *path);
    strings_free(&paths);
    return digest_text(digest);
}

/* Where several files declare a type, a target wins, and then a file that is named after it. */
static int claim(const SourceFile *file, const char *type) {
    const char *name = path_name(file->path);
    return file->shown ? 2 : strncmp(name, type, strlen(type)) == 0 && name[strlen(type)] == '.';
}

static void collect_types(Job *job, const char *directory, const char *package, Map *types) {
    char *digest = listing_digest(directory);
    json_object_set_new_nocheck(job->listings, directory, json_string(digest));
    free(digest);
    Strings paths = sources_in(directory);
    VECTOR_EACH (path, &paths) {
        char *real = realpath(*path, NULL);
        SourceFile *file = real ? job_file(job, real) : NULL;
        free(real);
        if (!file || strcmp(file->source.package, package) != 0) continue;
        VECTOR_EACH (type, &file->source.types) {
            const SourceFile *rival = map_get(types, *type);
            if (!rival || claim(file, *type) > claim(rival, *type)) map_put(types, *type, file);
        }
    }
    strings_free(&paths);
}

void job_list_package(Job *job, const char *package, Strings *out) {
    Strings directories = {0};
    VECTOR_EACH (root, &job->roots) add_once(&directories, package_directory(*root, package));
    VECTOR_EACH (target, &job->targets) {
        if (strcmp((*target)->source.package, package) == 0) add_once(&directories, path_directory((*target)->path));
    }
    Map types = {0};
    VECTOR_EACH (directory, &directories) collect_types(job, *directory, package, &types);
    MAP_EACH (entry, &types) {
        const SourceFile *file = entry->value;
        if (file->shown) continue;
        strings_add(out, string_format("%s%s%s", package, *package ? "." : "", entry->key));
        strings_add(out, string_copy(file->path));
    }
    map_free(&types, NULL);
    strings_free(&directories);
}
