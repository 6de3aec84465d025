/* Where class files and resources come from: directories, jars and the JDK's module image. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

typedef struct ClassPath ClassPath;

typedef enum Lookup { LOOKUP_FOUND, LOOKUP_MISSING, LOOKUP_DAMAGED } Lookup;

ClassPath *classpath_new(void);
void classpath_free(ClassPath *path);

/* Appends a directory or a jar. On failure these return false and a message in `*error`, for free(). */
bool classpath_add(ClassPath *path, const char *directory_or_jar, char **error);

/* Appends the modules in `lib/modules` of a JDK, java.base first. */
bool classpath_add_jdk(ClassPath *path, const char *jdk_home, char **error);

/* Appends to `out` the first file of that name ("java/lang/Object.class"). LOOKUP_DAMAGED sets `*error`. */
Lookup classpath_read(ClassPath *path, const char *name, Buffer *out, char **error);
