#include "vm/inspect/sources.h"

#include "vm/classfile/classpath.h"

int package_length(const char *class_name) {
    const char *slash = strrchr(class_name, '/');
    return slash ? (int)(slash + 1 - class_name) : 0;
}

static bool is_separator(char byte) {
    return byte == '/' || byte == '$' || byte == '.';
}

bool class_name_ends_with(const char *class_name, const char *ending) {
    size_t length = strlen(class_name), wanted = strlen(ending);
    if (wanted > length || (wanted < length && !is_separator(class_name[length - wanted - 1]))) return false;
    for (const char *at = class_name + length - wanted; *at; at++, ending++) {
        if (*at != *ending && !(is_separator(*at) && is_separator(*ending))) return false;
    }
    return true;
}

static Source *source_named(Sources *sources, const char *name) {
    Source *source = map_get(&sources->by_name, name);
    if (source) return source;
    source = gc_allocate(sizeof *source);
    source->name = gc_string(name, strlen(name));
    GC_PUSH(&sources->all, source);
    map_put(&sources->by_name, name, source);
    return source;
}

static bool holds(const Source *source, const char *class_name) {
    VECTOR_EACH (file, &source->files) {
        if (strcmp((*file)->name, class_name) == 0) return true;
    }
    return false;
}

bool source_has_class(const Source *source, const Class *class) {
    return holds(source, class->name);
}

static const ClassFile *known_file(const Sources *sources, const char *name) {
    const void *file = map_get(&sources->read, name);
    return file == &sources->read ? NULL : file;
}

/* A damaged class counts as missing here: the program reports it when it gets there. */
static void read_class(Sources *sources, const char *name) {
    if (map_get(&sources->read, name) || !*name || *name == '/' || strpbrk(name, ".;[")) return;
    LoadedClass loaded = {0};
    char *error = NULL;
    bool is_found = classpath_load(sources->vm->program_path, name, &loaded, &error) == LOOKUP_FOUND;
    free(error);
    const ClassFile *file = loaded.file;
    map_put(&sources->read, name, is_found ? (void *)file : &sources->read);
    if (!is_found) return;
    GC_PUSH(&sources->files, file);
    if (!file->source_file) return;
    Source *source = source_named(sources, gc_format("%.*s%s", package_length(name), name, file->source_file));
    GC_PUSH(&source->files, file);
}

static void read_neighbours(Sources *sources, const ClassFile *file) {
    int length = package_length(file->name);
    for (uint32_t i = 0; i < file->constant_count; i++) {
        const Constant *constant = &file->constants[i];
        if (constant->tag == CONSTANT_CLASS && package_length(constant->text) == length &&
            strncmp(constant->text, file->name, (size_t)length) == 0)
            read_class(sources, constant->text);
    }
}

bool sources_add_class(Sources *sources, const char *name) {
    size_t first = sources->files.count;
    read_class(sources, name);
    /* Only the classes of the same file lead further, so a large package is not read whole. */
    for (size_t i = first; i < sources->files.count; i++) {
        const ClassFile *file = sources->files.items[i];
        const char *own = sources->files.items[first]->source_file;
        if (i == first || (own && file->source_file && strcmp(own, file->source_file) == 0))
            read_neighbours(sources, file);
    }
    return sources->files.count > first;
}

Source *sources_add(Sources *sources, const MuliSource *given) {
    Source *source = source_named(sources, given->name);
    for (size_t i = 0; given->classes && given->classes[i]; i++) {
        char *name = gc_string(given->classes[i], strlen(given->classes[i]));
        for (char *dot = name; (dot = strchr(dot, '.'));) *dot = '/';
        sources_add_class(sources, name);
        const ClassFile *file = known_file(sources, name);
        if (file && !holds(source, name)) GC_PUSH(&source->files, file);
        source->is_complete = true;
    }
    sources_add_class(sources, gc_string(given->name, strcspn(given->name, ".")));
    for (size_t i = 0; i < source->files.count; i++) read_neighbours(sources, source->files.items[i]);
    return source;
}

void sources_free(Sources *sources) {
    VECTOR_EACH (file, &sources->files) classfile_free((ClassFile *)*file);
    map_free(&sources->read, NULL);
    map_free(&sources->by_name, NULL);
}
