/* Runs a fuzz target, without libFuzzer, on each file of a folder: whole, and cut short at several places. */
#include <dirent.h>
#include <string.h>

#include "base/buffer.h"
#include "tests/fuzz/target.h"

enum { CUTS = 8 };

static void replay(const char *path) {
    FILE *file = fopen(path, "rb");
    REQUIRE(file);
    Buffer contents = {0};
    for (int byte; (byte = getc(file)) != EOF;) buffer_add_char(&contents, (char)byte);
    REQUIRE(fclose(file) == 0);
    for (size_t cut = CUTS; cut > 0; cut--) {
        /* A block of the exact size lets AddressSanitizer see a read past the end. */
        size_t size = contents.length * cut / CUTS;
        uint8_t *input = memcpy(memory_allocate(size), buffer_text(&contents), size);
        LLVMFuzzerTestOneInput(input, size);
        free(input);
    }
    buffer_free(&contents);
}

int main(int argument_count, char **arguments) {
    REQUIRE(argument_count == 2);
    DIR *folder = opendir(arguments[1]);
    REQUIRE(folder);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (entry->d_name[0] == '.') continue;
        char *path = string_format("%s/%s", arguments[1], entry->d_name);
        fprintf(stderr, "%s\n", path);
        replay(path);
        free(path);
        count++;
    }
    closedir(folder);
    return count ? EXIT_SUCCESS : EXIT_FAILURE;
}
