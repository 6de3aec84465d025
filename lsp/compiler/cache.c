#include "lsp/compiler/cache.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lsp/compiler/jar.h"
#include "lsp/compiler/sources.h"

enum { CACHE_LIMIT = 256 << 20, ENTRY_LIMIT = 256 << 20, MOST_CLASS_PATH_FILES = 20000, BLOCK = 4096 };

static void add_status(Digest *digest, const char *path, const struct stat *status) {
    digest_add_text(digest, path);
    digest_add(digest, &status->st_size, sizeof status->st_size);
    digest_add(digest, &status->st_ctim, sizeof status->st_ctim);
}

/* A class path can be large, so its files count by size and time of change. */
static bool add_tree(Digest *digest, const char *path) {
    char *real = ends_with(path, "*") ? path_directory(path) : realpath(path, NULL);
    FTS *tree = real ? fts_open((char *[]){real, NULL}, FTS_LOGICAL | FTS_NOCHDIR, NULL) : NULL;
    size_t count = 0;
    for (const FTSENT *entry; tree && (entry = fts_read(tree)) && count++ < MOST_CLASS_PATH_FILES;) {
        bool matters =
            entry->fts_level == 0 || ends_with(entry->fts_name, ".class") || ends_with(entry->fts_name, ".jar");
        if (entry->fts_info == FTS_F && matters) add_status(digest, entry->fts_path, entry->fts_statp);
    }
    if (tree) fts_close(tree);
    free(real);
    return count <= MOST_CLASS_PATH_FILES;
}

char *cache_key(const Job *job) {
    static const char *const own_files[] = {"muli-api.jar", "muli-javac.jar"};
    Digest digest = {0};
    digest_add_text(&digest, MULI_VERSION);
    digest_add_text(&digest, job->request->jdk->home);
    digest_add_text(&digest, job->request->jdk->version);
    for (size_t i = 0; i < COUNT_OF(own_files); i++) {
        char *error = NULL, *path = data_file(own_files[i], &error);
        if (path) add_tree(&digest, path);
        free(path);
        free(error);
    }
    VECTOR_EACH (target, &job->targets) {
        digest_add_text(&digest, (*target)->path);
        digest_add_text(&digest, (*target)->shown);
        digest_add_text(&digest, (*target)->digest);
    }
    VECTOR_EACH (root, &job->roots) digest_add_text(&digest, *root);
    VECTOR_EACH (entry, &job->request->classpath) {
        if (!add_tree(&digest, *entry)) return NULL;
    }
    return digest_text(digest);
}

static bool is_text(const json_t *value, const char *text) {
    return text && json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

static bool inputs_are_unchanged(Job *job, json_t *inputs, json_t *listings) {
    const char *path;
    json_t *digest;
    json_object_foreach (inputs, path, digest) {
        const SourceFile *file = sources_read(job, path);
        if (!file || !is_text(digest, file->digest)) return false;
    }
    json_object_foreach (listings, path, digest) {
        char *now = listing_digest(path);
        bool is_same = is_text(digest, now);
        free(now);
        if (!is_same) return false;
    }
    return true;
}

/* Reading a file also marks it as recently used. */
static char *read_digest(const char *path, Buffer *bytes) {
    if (!file_read(path, bytes, ENTRY_LIMIT)) return NULL;
    utimensat(AT_FDCWD, path, NULL, 0);
    return digest_of(bytes->data, bytes->length);
}

static bool jar_is_whole(const char *path, const char *expected) {
    Buffer bytes = {0};
    char *digest = read_digest(path, &bytes);
    bool is_whole = digest && strcmp(digest, expected) == 0;
    free(digest);
    buffer_free(&bytes);
    return is_whole;
}

/* The JSON follows a line with its digest. */
static json_t *read_entry(const char *directory, const char *key) {
    char *path = string_format("%s/%s.json", directory, key);
    Buffer bytes = {0};
    free(read_digest(path, &bytes));
    const char *text = strchr(buffer_text(&bytes), '\n');
    char *digest = text ? digest_of(text + 1, strlen(text + 1)) : NULL;
    json_t *entry =
        digest && strncmp(digest, buffer_text(&bytes), strlen(digest)) == 0 ? json_loads(text + 1, 0, NULL) : NULL;
    free(digest);
    buffer_free(&bytes);
    free(path);
    return entry;
}

static void restore(Compilation *result, json_t *classes, json_t *warnings) {
    size_t index;
    json_t *item;
    const char *name, *path;
    int first, second;
    json_array_foreach (classes, index, item) {
        if (json_unpack(item, "[ssbb]", &name, &path, &first, &second) == 0)
            VECTOR_PUSH(&result->classes, (CompiledClass){string_copy(name), string_copy(path), first, second});
    }
    json_array_foreach (warnings, index, item) {
        if (json_unpack(item, "[siis]", &path, &first, &second, &name) == 0)
            VECTOR_PUSH(&result->messages, (CompileMessage){*path ? string_copy(path) : NULL,
                                                            {(uint32_t)first, (uint32_t)second},
                                                            false,
                                                            string_copy(name)});
    }
}

bool cache_load(Job *job, const char *key) {
    char *directory = cache_directory();
    json_t *entry = directory ? read_entry(directory, key) : NULL, *inputs, *listings, *classes, *warnings;
    const char *digest;
    if (entry && json_unpack(entry, "[soooo]", &digest, &inputs, &listings, &classes, &warnings) == 0 &&
        inputs_are_unchanged(job, inputs, listings)) {
        char *jar = string_format("%s/%s.jar", directory, digest);
        if (jar_is_whole(jar, digest)) {
            job->result->jar = string_copy(jar);
            restore(job->result, classes, warnings);
        }
        free(jar);
    }
    json_decref(entry);
    free(directory);
    return job->result->jar;
}

/* A path that is not UTF-8 cannot go into JSON, and then nothing is stored. */
static void write_entry(const Job *job, const char *directory, const char *key, const char *jar_digest) {
    json_t *classes = json_array(), *warnings = json_array();
    int failures = 0;
    VECTOR_EACH (class, &job->result->classes)
        failures |= json_array_append_new(
            classes, json_pack("[ssbb]", class->name, class->path, class->has_main, class->is_in_target));
    VECTOR_EACH (message, &job->result->messages)
        failures |=
            json_array_append_new(warnings, json_pack("[siis]", message->path ? message->path : "", message->point.line,
                                                      message->point.column, message->text));
    json_t *entry = json_pack("[sOOoo]", jar_digest, job->inputs, job->listings, classes, warnings);
    char *text = failures ? NULL : json_dumps(entry, JSON_COMPACT);
    if (text) {
        char *digest = digest_of(text, strlen(text)), *path = string_format("%s/%s.json", directory, key),
             *whole = string_format("%s\n%s", digest, text);
        file_replace(path, whole, strlen(whole));
        free(whole);
        free(path);
        free(digest);
    }
    free(text);
    json_decref(entry);
}

typedef struct Stored {
    char *name;
    time_t used;
    off_t size;
} Stored;

static int by_use(const void *one, const void *other) {
    time_t left = ((const Stored *)one)->used, right = ((const Stored *)other)->used;
    return (left < right) - (left > right);
}

static void trim(const char *directory) {
    VECTOR(Stored) files = {0};
    DIR *listing = opendir(directory);
    if (!listing) return;
    struct stat status;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (fstatat(dirfd(listing), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0 && S_ISREG(status.st_mode))
            VECTOR_PUSH(&files, (Stored){string_copy(entry->d_name), status.st_mtime, status.st_size + BLOCK});
    }
    if (files.count) qsort(files.items, files.count, sizeof(Stored), by_use);
    off_t total = 0;
    VECTOR_EACH (file, &files) {
        total += file->size;
        if (total > CACHE_LIMIT) unlinkat(dirfd(listing), file->name, 0);
        free(file->name);
    }
    VECTOR_FREE(&files);
    closedir(listing);
}

static void keep_in_memory(Job *job, const Buffer *jar) {
    int descriptor = job->result->memory_file = memfd_create("classes.jar", MFD_CLOEXEC);
    if (descriptor >= 0 && write(descriptor, jar->data, jar->length) == (ssize_t)jar->length)
        job->result->jar = string_format("/proc/self/fd/%d", descriptor);
    else
        job_fail(job, string_format("there is no room for the compiled classes: %s", strerror(errno)));
}

void cache_store(Job *job, const char *key) {
    Buffer jar = {0};
    jar_write(&jar, job);
    char *directory = key ? cache_directory() : NULL, *digest = digest_of(jar.data, jar.length);
    char *path = directory ? string_format("%s/%s.jar", directory, digest) : NULL;
    if (directory) trim(directory);
    if (path && file_replace(path, jar.data, jar.length)) {
        job->result->jar = string_copy(path);
        write_entry(job, directory, key, digest);
    } else {
        keep_in_memory(job, &jar);
    }
    free(path);
    free(digest);
    free(directory);
    buffer_free(&jar);
}
