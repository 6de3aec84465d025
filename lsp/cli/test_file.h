/* The file of a generated test class. Its first line holds a digest of the rest, which tells it from a file that a
 * person has written or edited. */
#pragma once

#include <stdbool.h>

typedef struct TestFile {
    char *path;
    char *class_name; /* without its package */
} TestFile;

/* Finds a name in the package's folder that is free, or ours. False with `*error` set, for free(). */
bool test_file_choose(TestFile *file, const char *folder, const char *tested_class, char **error);
bool test_file_write(const TestFile *file, const char *source, char **error);
void test_file_free(TestFile *file);
