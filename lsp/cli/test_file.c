#include "lsp/cli/test_file.h"

#include <errno.h>
#include <sys/stat.h>

#include "lsp/compiler/digest.h"
#include "lsp/compiler/files.h"

enum { LARGEST_TEST_FILE = 256 << 20 };

static char *first_line_for(const char *source, size_t length) {
    char *digest = digest_of(source, length);
    char *line =
        string_format("// Written by `muli tests`, which leaves this file alone once it is edited. [%s]\n", digest);
    free(digest);
    return line;
}

static bool may_write(const char *path) {
    struct stat status;
    if (lstat(path, &status) != 0) return true;
    Buffer text = {0};
    const char *end =
        S_ISREG(status.st_mode) && file_read(path, &text, LARGEST_TEST_FILE) ? strchr(buffer_text(&text), '\n') : NULL;
    char *line = end ? first_line_for(end + 1, text.length - (size_t)(end + 1 - text.data)) : NULL;
    bool is_ours = line && strncmp(text.data, line, strlen(line)) == 0;
    free(line);
    buffer_free(&text);
    return is_ours;
}

static void name_file(TestFile *file, const char *folder, const char *tested_class, const char *ending) {
    test_file_free(file);
    char *name = string_format("%s%s", tested_class, ending), *simple = name;
    for (char *each = name; *each; each++) {
        if (*each == '.') simple = each + 1;
        *each = *each == '.' ? '/' : *each == '$' ? '_' : *each;
    }
    *file =
        (TestFile){string_format("%s%s%s.java", folder, ends_with(folder, "/") ? "" : "/", name), string_copy(simple)};
    free(name);
}

bool test_file_choose(TestFile *file, const char *folder, const char *tested_class, char **error) {
    name_file(file, folder, tested_class, "Test");
    if (may_write(file->path)) return true;
    name_file(file, folder, tested_class, "GeneratedTest");
    if (may_write(file->path)) return true;
    *error =
        string_format("%s and its namesake without Generated were written or edited by somebody else, and are left "
                      "alone; rename one, or give another folder with -d",
                      file->path);
    return false;
}

bool test_file_write(const TestFile *file, const char *source, char **error) {
    char *folder = path_directory(file->path), *line = first_line_for(source, strlen(source));
    char *text = string_format("%s%s", line, source);
    if (!may_write(file->path))
        *error = string_format("%s has been edited meanwhile, and is left alone", file->path);
    else if (!directories_make(folder) || !file_replace(file->path, text, strlen(text)))
        *error = string_format("cannot write %s: %s", file->path, strerror(errno));
    free(text);
    free(line);
    free(folder);
    return !*error;
}

void test_file_free(TestFile *file) {
    free(file->path);
    free(file->class_name);
    *file = (TestFile){0};
}
