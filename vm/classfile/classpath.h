/* Where class files and resources come from: directories, jars and the JDK's module image. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"
#include "vm/classfile/classfile.h"

enum { CLASSPATH_FILE_LIMIT = 256 << 20 };

typedef struct ClassPath ClassPath;

typedef enum Lookup { LOOKUP_FOUND, LOOKUP_MISSING, LOOKUP_DAMAGED } Lookup;

ClassPath *classpath_new(void);
void classpath_free(ClassPath *path);

/* Appends a directory, a jar with those that its manifest names, or all jars of a directory (a last part of "*"). On
 * failure these return false and a message in `*error`, for free(). */
bool classpath_add(ClassPath *path, const char *directory_or_jar, char **error);

/* Appends the modules in `lib/modules` of a JDK, java.base first. */
bool classpath_add_jdk(ClassPath *path, const char *jdk_home, char **error);

/* Appends to `out` the first file of that name ("java/lang/Object.class"). LOOKUP_DAMAGED sets `*error`. */
Lookup classpath_read(ClassPath *path, const char *name, Buffer *out, char **error);

/* A directory, a jar or a module of the JDK that has some file. */
typedef struct Holder {
    size_t next_root;
    enum { HOLDER_DIRECTORY, HOLDER_JAR, HOLDER_MODULE } kind;
    const char *name; /* a path, or a module's name */
} Holder;

/* Goes on to the next holder of the file, from {0} to the first. False if there is none. */
bool classpath_next_holder(ClassPath *path, const char *name, Holder *holder);

/* Names the path whose classes come before this one's, and which must outlive it. Look-ups do not go there, but the
 * verifier learns from it how classes are related, and multi-release jars which JDK is in use. */
void classpath_set_parent(ClassPath *path, ClassPath *parent);

/* The Java release of the JDK (17) on this path or a parent, or 0 if there is none. */
unsigned classpath_release(const ClassPath *path);

typedef struct LoadedClass {
    ClassFile *file; /* for classfile_free() */
    bool from_jdk;   /* then `file` points into the mapped image, and must not be used after classpath_free() */
} LoadedClass;

/* Finds and parses a class ("java/lang/Object"), and verifies it unless it is the JDK's. LOOKUP_DAMAGED sets `*error`
 * to a whole message, which names the file. */
Lookup classpath_load(ClassPath *path, const char *class_name, LoadedClass *out, char **error);

/* Calls `visit` with the name of each class in the directories and jars, in no order, and perhaps twice. */
void classpath_list_classes(const ClassPath *path, void (*visit)(void *context, const char *name), void *context);
