#include "lsp/compiler/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void strings_add(Strings *strings, char *text) {
    VECTOR_PUSH(strings, text);
    VECTOR_PUSH(strings, NULL);
    strings->count--;
}

bool strings_have(const Strings *strings, const char *text) {
    VECTOR_EACH (known, strings) {
        if (strcmp(*known, text) == 0) return true;
    }
    return false;
}

void strings_add_once(Strings *strings, char *text) {
    if (strings_have(strings, text))
        free(text);
    else
        strings_add(strings, text);
}

void strings_free(Strings *strings) {
    VECTOR_EACH (text, strings) free(*text);
    VECTOR_FREE(strings);
}

bool file_read(const char *path, Buffer *out, size_t limit) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return false;
    char chunk[1 << 16];
    ssize_t count;
    size_t total = 0;
    while ((count = read(descriptor, chunk, sizeof chunk)) > 0 && (total += (size_t)count) <= limit)
        buffer_append(out, chunk, (size_t)count);
    int failure = count > 0 ? EFBIG : errno;
    close(descriptor);
    errno = failure;
    return count == 0;
}

bool file_replace(const char *path, const void *bytes, size_t length) {
    char *temporary = string_format("%s.%d.part", path, (int)getpid());
    FILE *file = fopen(temporary, "wbe");
    bool is_written = file && fwrite(bytes, 1, length, file) == length;
    if (file && fclose(file) != 0) is_written = false;
    is_written = is_written && rename(temporary, path) == 0;
    int failure = errno;
    if (!is_written) unlink(temporary);
    free(temporary);
    errno = failure;
    return is_written;
}

bool is_directory(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool directories_make(const char *path) {
    if (is_directory(path)) return true;
    char *partial = string_copy(path);
    for (char *slash = partial; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(partial, 0777);
        *slash = '/';
    }
    free(partial);
    return mkdir(path, 0777) == 0 || (errno == EEXIST && is_directory(path));
}

char *path_directory(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? string_copy_length(path, slash == path ? 1 : (size_t)(slash - path)) : string_copy(".");
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool ends_with(const char *text, const char *ending) {
    return strlen(text) >= strlen(ending) && strcmp(text + strlen(text) - strlen(ending), ending) == 0;
}
