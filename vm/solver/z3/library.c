#include "vm/solver/z3/library.h"

#include <dlfcn.h>
#include <z3_version.h>

#include "base/memory.h"
#include "vm/solver/solver.h"

#define TEXT_OF(number) #number
#define VERSIONED(major, minor) "libz3.so." TEXT_OF(major) "." TEXT_OF(minor)

Z3Library z3;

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

bool z3_library_load(void) {
    /* Debian's name, the name that Z3's own build gives, and the link for developers. */
    static const char *const FILES[] = {"libz3.so.4", VERSIONED(Z3_MAJOR_VERSION, Z3_MINOR_VERSION), "libz3.so"};
    static bool is_loaded;
    for (size_t i = 0; i < COUNT_OF(FILES) && !is_loaded; i++) is_loaded = load_from(FILES[i]);
    return is_loaded;
}

const char *solver_z3_version(void) {
    return z3_library_load() ? z3.get_full_version() : NULL;
}
