#include "lsp/compiler/cache.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lsp/compiler/heirs.h"
#include "lsp/compiler/jar.h"
#include "lsp/compiler/project.h"
#include "lsp/compiler/sources.h"

enum { CACHE_LIMIT = 256 << 20, ENTRY_LIMIT = 256 << 20, BLOCK = 4096 };

static void add_compiler(Digest *digest, const Jdk *jdk) {
    static const char *const own_files[] = {"muli-api.jar", "muli-legacy.jar", "muli-javac.jar"};
    static const char *const variables[] = {"JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"};
    digest_add_text(digest, MULI_VERSION);
    digest_add_text(digest, jdk->home);
    digest_add_text(digest, jdk->version);
    char *image = string_format("%s/lib/modules", jdk->home);
    digest_add_library(digest, image);
    free(image);
    for (size_t i = 0; i < COUNT_OF(own_files); i++) {
        char *error = NULL, *path = data_file(own_files[i], &error);
        if (path) digest_add_library(digest, path);
        free(path);
        free(error);
    }
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *value = getenv(variables[i]);
        digest_add_text(digest, value ? value : "");
    }
}

/* A jar's manifest names further jars from where the jar is spelled to lie, so the spelling counts too. */
static bool add_class_path(Digest *digest, const Strings *given) {
    Strings entries = {0};
    class_path_expand(given, &entries);
    bool is_whole = true;
    VECTOR_EACH (entry, &entries) {
        char *directory = path_directory(*entry), *real = realpath(directory, NULL);
        digest_add_text(digest, real ? real : "");
        is_whole = is_whole && digest_add_library(digest, *entry);
        free(real);
        free(directory);
    }
    strings_free(&entries);
    return is_whole;
}

char *cache_key(const Job *job) {
    Digest digest = {0};
    add_compiler(&digest, job->request->jdk);
    digest_add_text(&digest, job->request->encoding ? job->request->encoding : "");
    digest_add_text(&digest, heirs_matter_to_region(job) ? "heirs" : "");
    VECTOR_EACH (target, &job->targets) {
        digest_add_text(&digest, (*target)->path);
        digest_add_text(&digest, (*target)->shown);
        digest_add_text(&digest, (*target)->digest);
    }
    VECTOR_EACH (root, &job->roots) digest_add_text(&digest, *root);
    return add_class_path(&digest, &job->request->classpath) ? digest_text(digest) : NULL;
}

static bool is_text(const json_t *value, const char *text) {
    return text && json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

static bool inputs_are_unchanged(Job *job, json_t *inputs, json_t *listings, json_t *libraries) {
    const char *path;
    json_t *digest;
    json_object_foreach (inputs, path, digest) {
        const SourceFile *file = sources_read(job, path);
        if (!file || !is_text(digest, file->digest)) return false;
    }
    json_object_foreach (listings, path, digest) {
        if (!listing_holds(job, path, digest)) return false;
    }
    json_object_foreach (libraries, path, digest) {
        char *now = library_digest(path);
        bool is_same = is_text(digest, now);
        free(now);
        if (!is_same) return false;
    }
    return true;
}

static bool heirs_are_unchanged(Job *job, const json_t *digest) {
    if (json_is_null(digest)) return true;
    Message list = heirs_list(job);
    char *now = heirs_digest(&list);
    bool is_same = is_text(digest, now);
    free(now);
    message_free(&list);
    return is_same;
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
    json_t *entry = directory ? read_entry(directory, key) : NULL, *inputs, *listings, *libraries, *heirs, *classes,
           *warnings;
    const char *digest;
    if (entry &&
        json_unpack(entry, "[soooooo]", &digest, &inputs, &listings, &libraries, &heirs, &classes, &warnings) == 0 &&
        inputs_are_unchanged(job, inputs, listings, libraries) && heirs_are_unchanged(job, heirs)) {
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
    json_t *entry =
        json_pack("[sOOOs?oo]", jar_digest, job->inputs, job->listings, job->libraries, job->heirs, classes, warnings);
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
