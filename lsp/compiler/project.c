#include "lsp/compiler/project.h"

#include <dirent.h>
#include <string.h>

bool is_source_name(const char *path) {
    return ends_with(path, ".muli") || ends_with(path, ".java");
}

static int by_name(const struct dirent **one, const struct dirent **other) {
    return strcmp((*one)->d_name, (*other)->d_name);
}

static void add_entries(const char *directory, int (*is_wanted)(const struct dirent *), Strings *out) {
    struct dirent **entries = NULL;
    int count = scandir(*directory ? directory : "/", &entries, is_wanted, by_name);
    for (int i = 0; i < count; i++) {
        strings_add(out, string_format("%s/%s", directory, entries[i]->d_name));
        free(entries[i]);
    }
    free((void *)entries);
}

static int is_source_entry(const struct dirent *entry) {
    bool may_be_file = entry->d_type == DT_REG || entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN;
    return may_be_file && *entry->d_name != '.' && is_source_name(entry->d_name);
}

Strings sources_in(const char *directory) {
    Strings paths = {0};
    add_entries(directory, is_source_entry, &paths);
    return paths;
}

char *qualified_name(const char *package, const char *name) {
    return string_format("%s%s%s", package, *package ? "." : "", name);
}

char *package_directory(const char *root, const char *package) {
    char *directory = string_format("%s%s%s", root, *package ? "/" : "", package);
    for (char *dot = directory + strlen(root); (dot = strchr(dot, '.'));) *dot = '/';
    return directory;
}

char *package_root(const char *path, const char *package) {
    char *directory = path_directory(path), *ending = package_directory("", package);
    if (ends_with(directory, ending)) directory[strlen(directory) - strlen(ending)] = '\0';
    free(ending);
    return directory;
}

static int is_jar_entry(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot && strcasecmp(dot, ".jar") == 0;
}

void class_path_expand(const Strings *entries, Strings *out) {
    VECTOR_EACH (entry, entries) {
        char *directory = path_directory(*entry);
        if (strcmp(path_name(*entry), "*") == 0)
            add_entries(directory, is_jar_entry, out);
        else
            strings_add(out, string_copy(*entry));
        free(directory);
    }
}

bool class_path_may_hold(const Strings *entries, const char *path) {
    VECTOR_EACH (entry, entries) {
        if (strncmp(path, *entry, strcspn(*entry, "*")) == 0) return true;
    }
    return false;
}
