#include "lsp/debug/locations.h"

#include <string.h>
#include <sys/stat.h>

#include "lsp/compiler/digest.h"
#include "lsp/debug/session.h"
#include "protocol/uri.h"

enum { LARGEST_SOURCE = 64 << 20 };

typedef struct ProgramSource {
    MuliSource source;
    Strings classes;
    char *digest; /* of the file as it was compiled; NULL if that was before the launch */
} ProgramSource;

static void free_source(void *value) {
    ProgramSource *source = value;
    free((char *)source->source.name);
    strings_free(&source->classes);
    free(source->digest);
    free(source);
}

static ProgramSource *add_source(Program *program, const char *path, char *name) {
    ProgramSource *source = memory_allocate(sizeof *source);
    source->source.name = name;
    map_put(&program->sources, path, source);
    return source;
}

/* "" if it cannot be read. */
static char *digest_of_file(const char *path) {
    Buffer text = {0};
    char *digest =
        file_read(path, &text, LARGEST_SOURCE) ? digest_of(buffer_text(&text), text.length) : string_copy("");
    buffer_free(&text);
    return digest;
}

void program_introduce_sources(Program *program) {
    VECTOR_EACH (class, &program->launch.compilation.classes) {
        ProgramSource *source = map_get(&program->sources, class->path);
        int package_length = (int)(path_name(class->name) - class->name);
        if (!source)
            source = add_source(program, class->path,
                                string_format("%.*s%s", package_length, class->name, path_name(class->path)));
        if (!source->digest) source->digest = digest_of_file(class->path);
        strings_add(&source->classes, string_copy(class->name));
        source->source.classes = (const char *const *)source->classes.items;
    }
    MAP_EACH (entry, &program->sources)
        muli_set_breakpoints(program->debugger, &((ProgramSource *)entry->value)->source, NULL, 0, NULL);
}

const MuliSource *program_source(Program *program, const char *path) {
    const ProgramSource *source = map_get(&program->sources, path);
    /* Classes that were compiled earlier have their sources below a folder of the source path. */
    VECTOR_EACH (folder, &program->options.source_path) {
        char *root = source ? NULL : path_resolve(*folder);
        size_t length = root ? strlen(root) : 0;
        if (root && strncmp(path, root, length) == 0 && path[length] == '/')
            source = add_source(program, path, string_copy(path + length + 1));
        free(root);
    }
    return source ? &source->source : NULL;
}

bool program_source_is_edited(const Program *program, const char *path) {
    const ProgramSource *source = map_get(&program->sources, path);
    struct stat status;
    if (!source || stat(path, &status) != 0) return false;
    if (!source->digest)
        return status.st_mtim.tv_sec != program->launched.tv_sec ? status.st_mtim.tv_sec > program->launched.tv_sec
                                                                 : status.st_mtim.tv_nsec > program->launched.tv_nsec;
    char *digest = digest_of_file(path);
    const char *compiled = json_string_value(json_object_get(program->options.overlays, path));
    char *overlay = compiled ? digest_of(compiled, strlen(compiled)) : NULL;
    bool is_edited = strcmp(digest, source->digest) != 0 && (!overlay || strcmp(digest, overlay) != 0);
    free(overlay);
    free(digest);
    return is_edited;
}

static const char *spelled_source_of(void *context, const MuliLocation *location) {
    Program *program = context;
    const char *real = launch_source_of(&program->launch, location);
    return real ? sources_spell(&program->session->sources, real) : NULL;
}

Locator program_locator(Program *program) {
    return (Locator){program, spelled_source_of};
}

bool program_add_location(Program *program, json_t *object, const MuliLocation *location) {
    const char *real =
        location && location->class_name && location->line ? launch_source_of(&program->launch, location) : NULL;
    if (!real) return false;
    json_object_set_new(object, "source", sources_describe(&program->session->sources, real));
    sources_add_range(&program->session->sources, object, location);
    return true;
}

void program_forget_sources(Program *program) {
    map_free(&program->sources, free_source);
}
