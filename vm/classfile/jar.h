/* A jar, or any zip file. Its directory is read when it is opened, and its entries when they are asked for. */
#pragma once

#include "vm/classfile/classpath.h"

typedef struct Jar Jar;

/* On failure returns NULL and a message in `*error`, for free(). */
Jar *jar_open(const char *file, char **error);
void jar_close(Jar *jar);

/* Appends an entry to `out`. A multi-release jar gives the newest variant that is not for a later Java `release`. */
Lookup jar_read(Jar *jar, const char *name, unsigned release, Buffer *out, char **error);

/* The value of a main attribute of the manifest, for free(), or NULL. */
char *jar_manifest_value(const Jar *jar, const char *attribute);

/* Calls `visit` with the name of each entry, in no order. */
void jar_list(const Jar *jar, void (*visit)(void *context, const char *name), void *context);
