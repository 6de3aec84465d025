/* Small things about files and paths. Every `char *` result is for free(). */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"
#include "base/vector.h"

typedef VECTOR(char *) Strings;

/* Keeps a NULL after the last string, so that `items` serves as a list that ends with NULL. Takes `text` over. */
void strings_add(Strings *strings, char *text);
void strings_add_once(Strings *strings, char *text);
bool strings_have(const Strings *strings, const char *text);
void strings_free(Strings *strings);

/* Appends a whole file of at most `limit` bytes. False with errno set: EFBIG for a larger one. */
bool file_read(const char *path, Buffer *out, size_t limit);

/* Writes under another name first, so that nobody sees a part. False with errno set. */
bool file_replace(const char *path, const void *bytes, size_t length);

bool directories_make(const char *path);
bool is_directory(const char *path);
char *path_directory(const char *path);
const char *path_name(const char *path);
bool ends_with(const char *text, const char *ending);
