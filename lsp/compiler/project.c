#include "lsp/compiler/project.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* How far below the top of a build its modules are looked for. */
enum { MODULE_DEPTH = 3 };

/* A file in the default package makes its folder a root, and that folder may be a home directory. */
enum { MOST_FOLDERS_SCANNED = 5000 };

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

static int may_be_folder(const struct dirent *entry) {
    return (entry->d_type == DT_DIR || entry->d_type == DT_UNKNOWN) && *entry->d_name != '.' &&
           strcmp(entry->d_name, "node_modules") != 0;
}

static int may_be_package(const struct dirent *entry) {
    return may_be_folder(entry) && !strpbrk(entry->d_name, " .-");
}

/* Breadth first, so that the limit cuts off what is furthest away. */
static void walk(const char *top, int (*is_entered)(const struct dirent *), Strings *paths) {
    Strings folders = {0};
    strings_add(&folders, string_copy(top));
    for (size_t i = 0; i < folders.count && i < MOST_FOLDERS_SCANNED; i++) {
        struct stat status;
        if (i > 0 && (lstat(folders.items[i], &status) != 0 || !S_ISDIR(status.st_mode))) continue;
        add_entries(folders.items[i], is_source_entry, paths);
        add_entries(folders.items[i], is_entered, &folders);
    }
    strings_free(&folders);
}

void sources_below(const char *top, Strings *paths) {
    walk(top, may_be_package, paths);
}

void sources_anywhere_below(const char *top, Strings *paths) {
    walk(top, may_be_folder, paths);
}

char *qualified_name(const char *package, const char *name) {
    return string_format("%s%s%s", package, *package ? "." : "", name);
}

char *package_directory(const char *root, const char *package) {
    char *directory = string_format("%s%s%s", root, *package ? "/" : "", package);
    for (char *dot = directory + strlen(root); (dot = strchr(dot, '.'));) *dot = '/';
    return directory;
}

char *dotted_name(const char *class_name) {
    char *name = string_copy(class_name);
    for (char *slash = name; (slash = strchr(slash, '/'));) *slash = '.';
    return name;
}

char *package_root(const char *path, const char *package) {
    char *directory = path_directory(path), *ending = package_directory("", package);
    if (ends_with(directory, ending)) directory[strlen(directory) - strlen(ending)] = '\0';
    free(ending);
    return directory;
}

static bool has_file(const char *directory, const char *name) {
    char *path = string_format("%s/%s", directory, name);
    bool exists = access(path, F_OK) == 0;
    free(path);
    return exists;
}

static bool has_gradle_settings(const char *directory) {
    return has_file(directory, "settings.gradle") || has_file(directory, "settings.gradle.kts");
}

static bool has_build_file(const char *directory) {
    return has_file(directory, "pom.xml") || has_file(directory, "build.gradle") ||
           has_file(directory, "build.gradle.kts") || has_gradle_settings(directory);
}

static bool go_up(char *path) {
    char *slash = strrchr(path, '/');
    if (slash) *slash = '\0';
    return slash;
}

/* M for a root M/src/SET/java, or else NULL. A set other than main and test needs a build file to be believed. */
static char *module_of(const char *root) {
    char *module = string_copy(root);
    bool fits = (ends_with(module, "/java") || ends_with(module, "/muli")) && go_up(module);
    bool is_usual = ends_with(module, "/main") || ends_with(module, "/test");
    fits = fits && go_up(module) && ends_with(module, "/src") && go_up(module) && (is_usual || has_build_file(module));
    if (fits) return module;
    free(module);
    return NULL;
}

/* The nearest folder with Gradle's settings, or else the last of a chain of folders with a pom.xml. */
static char *top_of_build(const char *module) {
    char *above = string_copy(module), *top = string_copy(module);
    bool is_maven = has_file(module, "pom.xml");
    for (int depth = 0; depth < MODULE_DEPTH && (is_maven || !has_gradle_settings(top)) && go_up(above); depth++) {
        if (is_maven && !has_file(above, "pom.xml")) break;
        if (is_maven || has_gradle_settings(above)) top[strlen(above)] = '\0';
    }
    free(above);
    return top;
}

static void add_if_directory(char *path, Strings *out) {
    if (is_directory(path))
        strings_add_once(out, path);
    else
        free(path);
}

static void add_source_sets(const char *module, Strings *roots) {
    static const char *const sets[] = {"main/java", "main/muli", "test/java", "test/muli"};
    for (size_t i = 0; i < COUNT_OF(sets); i++) add_if_directory(string_format("%s/src/%s", module, sets[i]), roots);
}

static int may_be_module(const struct dirent *entry) {
    static const char *const others[] = {"src", "target", "build", "buildSrc"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (strcmp(entry->d_name, others[i]) == 0) return false;
    }
    return may_be_folder(entry);
}

/* A folder with Gradle's settings is another build. Gradle's modules need no build file, and Maven's do. */
static void add_modules(const char *directory, bool is_maven, int depth, Strings *roots) {
    add_source_sets(directory, roots);
    Strings children = {0};
    if (depth > 0) add_entries(directory, may_be_module, &children);
    VECTOR_EACH (child, &children) {
        if (is_maven ? has_file(*child, "pom.xml") : !has_gradle_settings(*child))
            add_modules(*child, is_maven, depth - 1, roots);
    }
    strings_free(&children);
}

static void add_build(const char *module, Strings *roots) {
    char *top = top_of_build(module);
    bool is_maven = has_file(module, "pom.xml");
    add_source_sets(module, roots);
    if (is_maven || has_gradle_settings(top)) add_modules(top, is_maven, MODULE_DEPTH, roots);
    free(top);
}

/* Several lie side by side, as javac's --module-source-path has them. */
static bool is_java_module(const char *root) {
    return has_file(root, "module-info.java");
}

static void add_java_modules(const char *root, Strings *roots) {
    char *parent = path_directory(root);
    Strings neighbours = {0};
    add_entries(parent, may_be_module, &neighbours);
    VECTOR_EACH (neighbour, &neighbours) {
        if (is_java_module(*neighbour)) strings_add_once(roots, string_copy(*neighbour));
    }
    strings_free(&neighbours);
    free(parent);
}

void project_add_roots(const char *root, Strings *roots) {
    strings_add_once(roots, string_copy(root));
    char *module = module_of(root);
    if (module)
        add_build(module, roots);
    else if (is_java_module(root))
        add_java_modules(root, roots);
    free(module);
}

char *project_home(const char *root) {
    char *module = module_of(root);
    if (!module && !is_java_module(root)) return string_copy(root);
    char *top = module ? top_of_build(module) : path_directory(root);
    /* The slash tells it from a root in that very folder. */
    char *home = string_format("%s/", top);
    free(top);
    free(module);
    return home;
}

void project_add_resources(const char *root, Strings *folders) {
    char *module = module_of(root), *set = path_directory(root);
    if (module) add_if_directory(string_format("%s/resources", set), folders);
    free(set);
    free(module);
}

char *project_test_root(const char *root) {
    char *module = module_of(root), *parent = path_directory(root);
    char *tests = module                    ? string_format("%s/src/test/java", module)
                  : ends_with(root, "/src") ? string_format("%s/test", parent)
                                            : string_format("%s/generated-tests", root);
    free(parent);
    free(module);
    return tests;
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
        if (ends_with(path, ".jar") || strncmp(path, *entry, strcspn(*entry, "*")) == 0) return true;
    }
    return false;
}
