/* The file of a generated test class. Its first line holds a digest of the rest, which tells it from a file that a
 * person has written or edited. */
#pragma once

#include <stdbool.h>

typedef struct TestFile {
    char *path;
    char *class_name; /* without its package */
    char *method;     /* whose tests it has, or NULL for the whole class */
} TestFile;

/* Finds a name in the package's folder that is free, or ours. The tests of one method, such as "gcd(int, int)", never
 * take the place of others. False with `*error` set, for free(). */
bool test_file_choose(TestFile *file, const char *folder, const char *tested_class, const char *method, char **error);
bool test_file_write(const TestFile *file, const char *source, char **error);
void test_file_free(TestFile *file);
