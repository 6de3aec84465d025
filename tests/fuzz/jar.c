/* A jar: its directory, its manifest and its entries. The roots that a manifest names are not opened. */
#include "vm/classfile/jar.h"

#include <sys/mman.h>
#include <unistd.h>

#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const names[] = {"a/B.class", "text.txt", "empty", "META-INF/MANIFEST.MF"};
    int descriptor = memfd_create("jar", 0);
    REQUIRE(descriptor >= 0 && write(descriptor, data, size) == (ssize_t)size);
    char *path = string_format("/dev/fd/%d", descriptor);
    char *error = NULL;
    Jar *jar = jar_open(path, &error);
    REQUIRE(!jar == !!error);
    for (size_t i = 0; jar && i < COUNT_OF(names); i++) {
        Buffer contents = {0};
        char *problem = NULL;
        Lookup lookup = jar_read(jar, names[i], 17, &contents, &problem);
        REQUIRE((lookup == LOOKUP_DAMAGED) == !!problem && (lookup == LOOKUP_FOUND || !contents.length));
        free(problem);
        buffer_free(&contents);
    }
    if (jar) free(jar_manifest_value(jar, "Class-Path"));
    jar_close(jar);
    free(error);
    free(path);
    close(descriptor);
    return 0;
}
