/* What a project is, for the command line and the language server alike: which files are sources, under which roots
 * their packages lie, and what its class path holds. It goes by names of files and folders alone, and runs nothing.
 * Every `char *` result is for free(). */
#pragma once

#include "lsp/compiler/files.h"

bool is_source_name(const char *path);

/* The paths of the sources in one folder, sorted. */
Strings sources_in(const char *directory);

/* Adds those of a folder and of the folders below it, the nearest first. Links to folders are not followed.
 * sources_below() enters only folders that could be packages. */
void sources_below(const char *top, Strings *paths);
void sources_anywhere_below(const char *top, Strings *paths);

/* `package` has dots, and is "" for none. */
char *qualified_name(const char *package, const char *name);
char *package_directory(const char *root, const char *package);

/* "a.B" for "a/B". */
char *dotted_name(const char *class_name);

/* A source's folder less its package. A file that does not lie in the folder of its package counts as lying at the
 * root. The root of the file system is "". */
char *package_root(const char *path, const char *package);

/* Adds the root, and then those that it sees with no settings: under Maven's and Gradle's layout the source sets of the
 * build, and beside a module-info.java the neighbouring modules. Each is added once. */
void project_add_roots(const char *root, Strings *roots);

/* The folder that names the project of a root. Roots that see each other have the same. */
char *project_home(const char *root);

/* Adds `src/main/resources` for `src/main/java`, if it exists. */
void project_add_resources(const char *root, Strings *folders);

/* Where the tests of a root belong: `src/test/java` in such a layout, `test` beside `src`, or else a folder below it
 * that can be no package. */
char *project_test_root(const char *root);

/* Adds the jars and folders that a class path stands for, with each wildcard as its jars. */
void class_path_expand(const Strings *entries, Strings *out);

/* Whether a change of this jar or class file may show in that class path. Any jar may, by another's manifest. */
bool class_path_may_hold(const Strings *entries, const char *path);
