#include "lsp/compiler/installation.h"

#include <string.h>
#include <unistd.h>

#include "lsp/compiler/files.h"

enum { OLDEST_RELEASE = 17, RELEASE_FILE_LIMIT = 1 << 16 };

static const char advice[] = "Install JDK 17 or later (Debian and Ubuntu: apt install default-jdk-headless), or name "
                             "one with --jdk or JAVA_HOME";

char *program_on_path(const char *name) {
    char *list = string_copy(getenv("PATH")), *found = NULL;
    for (char *rest = list, *entry; !found && (entry = strsep(&rest, ":"));) {
        /* A relative entry would find a program of the project that has been opened. */
        char *candidate = string_format("%s/%s", entry, name);
        if (*entry == '/' && access(candidate, X_OK) == 0 && !is_directory(candidate)) found = string_copy(candidate);
        free(candidate);
    }
    free(list);
    return found;
}

static char *home_on_path(void) {
    char *list = string_copy(getenv("PATH")), *home = NULL;
    for (char *rest = list, *entry; !home && (entry = strsep(&rest, ":"));) {
        char *candidate = string_format("%s/javac", *entry ? entry : ".");
        char *real = access(candidate, X_OK) == 0 ? realpath(candidate, NULL) : NULL;
        if (real && ends_with(real, "/bin/javac")) home = string_copy_length(real, strlen(real) - strlen("/bin/javac"));
        free(real);
        free(candidate);
    }
    free(list);
    return home;
}

static bool has_file(const char *home, const char *name) {
    char *path = string_format("%s/%s", home, name);
    bool exists = access(path, R_OK) == 0;
    free(path);
    return exists;
}

static void read_version(Jdk *jdk) {
    static const char key[] = "JAVA_VERSION=\"";
    char *path = string_format("%s/release", jdk->home);
    Buffer text = {0};
    const char *found = file_read(path, &text, RELEASE_FILE_LIMIT) ? strstr(buffer_text(&text), key) : NULL;
    if (found) {
        found += strlen(key);
        jdk->version = string_copy_length(found, strcspn(found, "\"\n"));
        jdk->release = (int)strtol(found + (strncmp(found, "1.", 2) == 0 ? 2 : 0), NULL, 10);
    }
    buffer_free(&text);
    free(path);
}

static const char *flaw(const Jdk *jdk) {
    if (!jdk->home || !is_directory(jdk->home)) return "there is no such folder";
    if (jdk->version && jdk->release < OLDEST_RELEASE) return "it is older than JDK 17";
    if (!has_file(jdk->home, "lib/modules") || !has_file(jdk->home, "bin/java"))
        return "it is not a JDK: lib/modules or bin/java is missing";
    return jdk->version ? NULL : "its file `release` does not give its version";
}

bool jdk_find(Jdk *jdk, const char *given, char **error) {
    const char *from_environment = getenv("JAVA_HOME");
    bool is_given = given && *given;
    const char *named = is_given ? given : from_environment && *from_environment ? from_environment : NULL;
    *jdk = (Jdk){.home = named ? realpath(named, NULL) : home_on_path()};
    if (!named && !jdk->home) {
        *error = string_format("no JDK was found: JAVA_HOME is not set and there is no javac on the path. %s", advice);
        return false;
    }
    if (jdk->home) read_version(jdk);
    if (!flaw(jdk)) return true;
    *error = string_format("cannot use the JDK %s%s: %s. %s", named ? named : jdk->home,
                           named && !is_given ? " (from JAVA_HOME)" : "", flaw(jdk), advice);
    jdk_free(jdk);
    return false;
}

void jdk_free(Jdk *jdk) {
    free(jdk->home);
    free(jdk->version);
    *jdk = (Jdk){0};
}

char *own_executable(void) {
    char *path = realpath("/proc/self/exe", NULL);
    return path ? path : string_copy("muli");
}

char *data_file(const char *name, char **error) {
    /* Installed, and then the places in a build tree, as seen from `muli` and from the unit tests. */
    static const char *const places[] = {
        "../share/muli", "vm/api", "lsp/compiler", "editor-clients/tree-view", "../../vm/api", "../../lsp/compiler"};
    char *executable = own_executable(), *directory = path_directory(executable), *found = NULL;
    /* A build tree inside an installation prefix must not use the installed files, so those come last. */
    for (size_t i = COUNT_OF(places); !found && i-- > 0;) {
        char *path = string_format("%s/%s/%s", directory, places[i], name);
        found = realpath(path, NULL);
        free(path);
    }
    if (!found) *error = string_format("%s is missing from %s/%s. Install Muli again", name, directory, places[0]);
    free(directory);
    free(executable);
    return found;
}

char *cache_directory(void) {
    const char *base = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    char *path = base && *base == '/' ? string_format("%s/muli", base)
                 : home && *home      ? string_format("%s/.cache/muli", home)
                                      : NULL;
    if (path && directories_make(path) && access(path, W_OK) == 0) return path;
    free(path);
    return NULL;
}
