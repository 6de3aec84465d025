#include "lsp/debug/sources.h"

#include <string.h>
#include <unistd.h>

#include "lsp/compiler/files.h"
#include "protocol/connection.h"
#include "protocol/uri.h"

/* Without "." and doubled slashes. A ".." stays, because what it means depends on the links before it. */
static char *absolute(const char *path) {
    Buffer result = {0};
    char *here = *path == '/' ? NULL : getcwd(NULL, 0);
    if (here && here[1]) buffer_add(&result, here);
    free(here);
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (length > 1 || (length && *path != '.')) buffer_format(&result, "/%.*s", (int)length, path);
    }
    return buffer_take(&result);
}

static void learn_folders(Sources *sources, const char *path) {
    char *folder = string_copy(path);
    for (char *slash; (slash = strrchr(folder, '/')) && slash != folder;) {
        *slash = '\0';
        char *real = path_resolve(folder);
        if (!map_get(&sources->folders, real)) map_put(&sources->folders, real, string_copy(folder));
        free(real);
    }
    free(folder);
}

char *sources_learn(Sources *sources, const char *spelling) {
    char *decoded = uri_to_path(spelling), *path = absolute(decoded ? decoded : spelling), *real = path_resolve(path);
    if (decoded) free(map_put(&sources->uris, real, string_copy(spelling)));
    /* No editor knows a file by a path with "..", but launch configurations have them. */
    if (strstr(path, "/../")) {
        free(path);
    } else {
        learn_folders(sources, path);
        free(map_put(&sources->paths, real, path));
    }
    free(decoded);
    return real;
}

const char *sources_spell(Sources *sources, const char *real) {
    char *path = map_get(&sources->paths, real);
    if (path) return path;
    for (size_t length = strlen(real); !path && length; length--) {
        const char *folder = real[length] == '/' ? map_get_bytes(&sources->folders, real, length) : NULL;
        if (folder) path = string_format("%s%s", folder, real + length);
    }
    if (!path) path = string_copy(real);
    map_put(&sources->paths, real, path);
    return path;
}

json_t *sources_describe(Sources *sources, const char *real) {
    const char *path = sources_spell(sources, real), *written = map_get(&sources->uris, real);
    char *uri = sources->uses_uris && !written ? uri_from_path(path) : NULL;
    json_t *source = json_pack("{s:o, s:o}", "name", json_text(path_name(path)), "path",
                               json_text(written ? written
                                         : uri   ? uri
                                                 : path));
    free(uri);
    return source;
}

static uint32_t read_position(Request *request, const json_t *object, const char *name, uint32_t first) {
    uint32_t position = request_small_number(request, object, name, UINT32_MAX);
    return position == UINT32_MAX ? 0 : position + 1 - first;
}

uint32_t sources_read_line(const Sources *sources, Request *request, const json_t *object, const char *name) {
    return read_position(request, object, name, sources->first_line);
}

uint32_t sources_read_column(const Sources *sources, Request *request, const json_t *object, const char *name) {
    return read_position(request, object, name, sources->first_column);
}

static void add_position(json_t *object, const char *name, uint32_t position, uint32_t first) {
    if (position) json_object_set_new(object, name, json_integer(position - 1 + first));
}

void sources_add_range(const Sources *sources, json_t *object, const MuliLocation *location) {
    add_position(object, "line", location->line, sources->first_line);
    add_position(object, "column", location->column, sources->first_column);
    add_position(object, "endLine", location->end_line, sources->first_line);
    add_position(object, "endColumn", location->end_column, sources->first_column);
}
