/* Finding what Muli needs beside its executable: a JDK, its own data files, and a cache. Results are for free(). */
#pragma once

#include <stdbool.h>

typedef struct Jdk {
    char *home;
    char *version; /* "17.0.15" */
    int release;   /* 17 */
} Jdk;

/* `given` may be NULL: then JAVA_HOME counts, and after it the javac on the path. */
bool jdk_find(Jdk *jdk, const char *given, char **error);
void jdk_free(Jdk *jdk);

/* A file such as "muli-api.jar", in the build tree or installed. NULL with `*error` set if it is missing. */
char *data_file(const char *name, char **error);

char *own_executable(void);

/* NULL if no folder of PATH has it. */
char *program_on_path(const char *name);

/* Made if need be. NULL if there is no place that can be written to. */
char *cache_directory(void);
