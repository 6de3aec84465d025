#include "protocol/uri.h"

#include <stdlib.h>
#include <string.h>

#include "base/percent.h"

static const char *path_part(const char *uri) {
    static const char *const prefixes[] = {"file:///", "file://localhost/", "file:/"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        if (strncasecmp(uri, prefixes[i], length) == 0 && uri[length] != '/') return uri + length - 1;
    }
    return NULL;
}

char *uri_to_path(const char *uri) {
    const char *cursor = path_part(uri);
    if (!cursor) return NULL;
    Buffer path = {0};
    percent_decode(&path, cursor);
    return buffer_take(&path);
}

char *uri_from_path(const char *path) {
    Buffer uri = {0};
    buffer_add(&uri, "file://");
    percent_encode(&uri, path, "/-._~", PERCENT_CAPITALS);
    return buffer_take(&uri);
}

char *path_resolve(const char *path) {
    /* The longest start of the path that exists is resolved, and the rest is kept as it is. */
    char *head = string_copy(path), *real = realpath(head, NULL);
    for (char *slash; !real && (slash = strrchr(head, '/')) && slash != head; real = realpath(head, NULL))
        *slash = '\0';
    char *result = real ? string_format("%s%s", real, path + strlen(head)) : string_copy(path);
    free(head);
    free(real);
    return result;
}
