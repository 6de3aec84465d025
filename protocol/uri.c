#include "protocol/uri.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"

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
    for (; *cursor; cursor++) {
        if (cursor[0] == '%' && isxdigit((unsigned char)cursor[1]) && isxdigit((unsigned char)cursor[2])) {
            buffer_add_char(&path, (char)strtol((char[]){cursor[1], cursor[2], '\0'}, NULL, 16));
            cursor += 2;
        } else {
            buffer_add_char(&path, *cursor);
        }
    }
    return buffer_take(&path);
}

char *uri_from_path(const char *path) {
    Buffer uri = {0};
    buffer_add(&uri, "file://");
    for (const unsigned char *byte = (const unsigned char *)path; *byte; byte++) {
        if (*byte < 0x80 && (isalnum(*byte) || strchr("/-._~", *byte)))
            buffer_add_char(&uri, (char)*byte);
        else
            buffer_format(&uri, "%%%02X", *byte);
    }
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
