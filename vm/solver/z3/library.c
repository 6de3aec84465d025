#include "vm/solver/z3/library.h"

#include <dlfcn.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <z3_version.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "vm/solver/solver.h"

#define TEXT_OF(number) #number
#define VERSIONED(major, minor) "libz3.so." TEXT_OF(major) "." TEXT_OF(minor)

Z3Library z3;

static char problem[1024];

static bool load_from(const char *file) {
    static const struct {
        const char *name;
        size_t offset;
    } SYMBOLS[] = {
#define DESCRIBE(name) {"Z3_" #name, offsetof(Z3Library, name)},
        Z3_FUNCTIONS(DESCRIBE)
#undef DESCRIBE
    };
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    if (!library) return false;
    for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++) {
        void *function = dlsym(library, SYMBOLS[i].name);
        if (!function) return false;
        *(void **)((char *)&z3 + SYMBOLS[i].offset) = function;
    }
    return true;
}

/* Of several versions, the last by name. */
static bool load_from_folder(const char *folder) {
    Buffer pattern = {0};
    for (; *folder; folder++) buffer_format(&pattern, *folder == '/' ? "%c" : "\\%c", *folder);
    buffer_add(&pattern, "/libz3.so*");
    glob_t files = {0};
    bool is_loaded = false;
    if (!glob(buffer_text(&pattern), 0, NULL, &files))
        for (size_t i = files.gl_pathc; i-- && !is_loaded;) is_loaded = load_from(files.gl_pathv[i]);
    globfree(&files);
    buffer_free(&pattern);
    return is_loaded;
}

/* The dynamic linker's folders, those of LD_LIBRARY_PATH first. */
static bool load_from_search_path(void) {
    void *program = dlopen(NULL, RTLD_LAZY);
    Dl_serinfo size;
    if (!program || dlinfo(program, RTLD_DI_SERINFOSIZE, &size)) return false;
    Dl_serinfo *path = memory_allocate(size.dls_size + sizeof size);
    *path = size;
    bool is_loaded = false;
    if (!dlinfo(program, RTLD_DI_SERINFO, path)) {
        const Dl_serpath *folders = path->dls_serpath;
        for (unsigned i = 0; i < path->dls_cnt && !is_loaded; i++) is_loaded = load_from_folder(folders[i].dls_name);
    }
    free(path);
    return is_loaded;
}

static bool load_chosen(const char *path) {
    struct stat status;
    if (!stat(path, &status) && S_ISDIR(status.st_mode) ? load_from_folder(path) : load_from(path)) return true;
    const char *reason = dlerror();
    snprintf(problem, sizeof problem,
             "libz3.so cannot be loaded from MULI_Z3=%s (%s). Set it to that file or its folder", path,
             reason ? reason : "no libz3.so is there");
    return false;
}

/* The names are Debian's, the one that Z3's own build gives, and the link for developers. They also reach the folders
 * that only the linker's cache knows. */
static bool load_installed(void) {
    if (load_from_search_path() || load_from("libz3.so.4") ||
        load_from(VERSIONED(Z3_MAJOR_VERSION, Z3_MINOR_VERSION)) || load_from("libz3.so") ||
        load_from_folder("/usr/local/lib"))
        return true;
    snprintf(
        problem, sizeof problem,
        "libz3.so cannot be loaded. Install it (Debian and Ubuntu: apt install libz3-4), or set MULI_Z3 to its path");
    return false;
}

bool z3_library_load(void) {
    static bool is_loaded;
    if (!is_loaded && !*problem) {
        const char *chosen = getenv("MULI_Z3");
        is_loaded = chosen && *chosen ? load_chosen(chosen) : load_installed();
    }
    return is_loaded;
}

const char *z3_library_problem(void) {
    return problem;
}

const char *solver_z3_version(void) {
    return z3_library_load() ? z3.get_full_version() : NULL;
}
