/* Digests of what a compilation depends on. Every `char *` result is for free(). */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

/* A 128-bit digest for telling contents apart, which is no defence against forgery. {0} is the start. */
typedef struct Digest {
    unsigned __int128 state;
} Digest;

void digest_add(Digest *digest, const void *bytes, size_t length);
void digest_add_text(Digest *digest, const char *text);
char *digest_text(Digest digest);
char *digest_of(const void *bytes, size_t length);

/* A file by its path, its size and the time of its last change. */
void digest_add_status(Digest *digest, const char *path, const struct stat *status);

/* A jar, or a folder's class files, each by its status. False, or NULL, if there are too many to look at. */
bool digest_add_library(Digest *digest, const char *path);
char *library_digest(const char *path);
