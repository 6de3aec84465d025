/* The JDK's module image, `lib/modules`, mapped into memory. */
#pragma once

#include <stdint.h>

#include "vm/classfile/classpath.h"

typedef struct Image Image;

/* On failure returns NULL and a message in `*error`, for free(). */
Image *image_open(const char *file, char **error);
void image_close(Image *image);

/* Finds a file in whichever module has it. Its bytes stay valid until the image is closed. */
Lookup image_find(Image *image, const char *name, const uint8_t **bytes, size_t *length, char **error);

/* The module that has the file, or NULL. */
const char *image_module(Image *image, const char *name);

/* The image has this many entries, each of which image_entry_name() can append to `name`. It returns their module. */
uint32_t image_entry_count(const Image *image);
const char *image_entry_name(const Image *image, uint32_t index, Buffer *name);
