#include "lsp/cli/test_file.h"

#include <ctype.h>
#include <errno.h>
#include <sys/stat.h>

#include "lsp/compiler/digest.h"
#include "lsp/compiler/files.h"

enum { LARGEST_TEST_FILE = 256 << 20 };

static const char OPENING[] = "// Written by `muli tests`";

typedef enum Owner { OWNER_NOBODY, OWNER_SAME_TESTS, OWNER_OTHER_TESTS, OWNER_PERSON } Owner;

/* A name may hold what a comment in ASCII may not. */
static char *opening_for(const char *method) {
    char *opening = method ? string_format("%s for %s,", OPENING, method) : string_format("%s,", OPENING);
    for (char *each = opening; *each; each++) {
        if (*each < ' ' || *each > '~' || *each == '\\') *each = '?';
    }
    return opening;
}

static char *ending_for(const char *source, size_t length) {
    char *digest = digest_of(source, length);
    char *ending = string_format(" which leaves this file alone once it is edited. [%s]\n", digest);
    free(digest);
    return ending;
}

static Owner owner_of_text(const Buffer *text, const char *method) {
    const char *end = strchr(text->data, '\n');
    if (!end++ || strncmp(text->data, OPENING, strlen(OPENING)) != 0) return OWNER_PERSON;
    char *opening = opening_for(method), *ending = ending_for(end, text->length - (size_t)(end - text->data));
    bool is_ours =
        (size_t)(end - text->data) > strlen(ending) && strncmp(end - strlen(ending), ending, strlen(ending)) == 0;
    bool is_same = strncmp(text->data, opening, strlen(opening)) == 0;
    free(opening);
    free(ending);
    return !is_ours ? OWNER_PERSON : is_same ? OWNER_SAME_TESTS : OWNER_OTHER_TESTS;
}

static Owner owner_of(const TestFile *file) {
    struct stat status;
    if (lstat(file->path, &status) != 0) return OWNER_NOBODY;
    Buffer text = {0};
    bool is_read = S_ISREG(status.st_mode) && file_read(file->path, &text, LARGEST_TEST_FILE) && text.length;
    Owner owner = is_read ? owner_of_text(&text, file->method) : OWNER_PERSON;
    buffer_free(&text);
    return owner;
}

/* The tests of the whole class include those of each method. */
static bool may_write(const TestFile *file) {
    Owner owner = owner_of(file);
    return owner <= OWNER_SAME_TESTS || (owner == OWNER_OTHER_TESTS && !file->method);
}

static void name_file(TestFile *file, const char *folder, const char *tested_class, const char *ending) {
    free(file->path);
    free(file->class_name);
    char *name = string_format("%s%s", tested_class, ending), *simple = name;
    for (char *each = name; *each; each++) {
        if (*each == '.') simple = each + 1;
        *each = *each == '.' ? '/' : *each == '$' ? '_' : *each;
    }
    *file = (TestFile){string_format("%s%s%s.java", folder, ends_with(folder, "/") ? "" : "/", name),
                       string_copy(simple), file->method};
    free(name);
}

/* "GcdTest", and for overloads "Gcd2Test" and so on. */
static bool name_after_method(TestFile *file, const char *folder, const char *tested_class) {
    enum { MOST_OVERLOADS = 100 };
    char *name = string_copy_length(file->method, strcspn(file->method, "("));
    bool constructs = ends_with(tested_class, name) && isupper((unsigned char)*name), is_found = false;
    *name = (char)toupper((unsigned char)*name);
    for (int number = 1; number <= MOST_OVERLOADS && !is_found; number++) {
        char *ending = string_format("%s%.0dTest", constructs ? "Constructor" : name, number > 1 ? number : 0);
        name_file(file, folder, tested_class, ending);
        is_found = may_write(file);
        free(ending);
    }
    free(name);
    return is_found;
}

bool test_file_choose(TestFile *file, const char *folder, const char *tested_class, const char *method, char **error) {
    static const char *const endings[] = {"Test", "GeneratedTest"};
    file->method = method ? string_copy(method) : NULL;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        name_file(file, folder, tested_class, endings[i]);
        if (may_write(file) || (owner_of(file) == OWNER_OTHER_TESTS && name_after_method(file, folder, tested_class)))
            return true;
    }
    *error =
        string_format("%s and its namesake without Generated were written or edited by somebody else, and are left "
                      "alone; rename one, or give another folder with -d",
                      file->path);
    return false;
}

bool test_file_write(const TestFile *file, const char *source, char **error) {
    char *folder = path_directory(file->path), *opening = opening_for(file->method),
         *ending = ending_for(source, strlen(source));
    char *text = string_format("%s%s%s", opening, ending, source);
    if (!may_write(file))
        *error = string_format("%s has been edited meanwhile, and is left alone", file->path);
    else if (!directories_make(folder) || !file_replace(file->path, text, strlen(text)))
        *error = string_format("cannot write %s: %s", file->path, strerror(errno));
    free(text);
    free(opening);
    free(ending);
    free(folder);
    return !*error;
}

void test_file_free(TestFile *file) {
    free(file->path);
    free(file->class_name);
    free(file->method);
    *file = (TestFile){0};
}
