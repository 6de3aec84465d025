#include "lsp/compiler/jar.h"

#include <string.h>
#include <zlib.h>

enum { ZIP_VERSION = 10, UTF8_NAMES = 0x800, JANUARY_FIRST_1980 = 0x21 };

static void put(Buffer *out, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++) buffer_add_char(out, (char)(value >> 8 * i));
}

/* What the local header and the central one have in common. */
static void put_entry(Buffer *out, const char *name, const Buffer *bytes) {
    put(out, ZIP_VERSION, 2);
    put(out, UTF8_NAMES, 2);
    put(out, 0, 4);
    put(out, JANUARY_FIRST_1980, 2);
    put(out, crc32(0, (const Bytef *)bytes->data, (uInt)bytes->length), 4);
    put(out, bytes->length, 4);
    put(out, bytes->length, 4);
    put(out, strlen(name) + strlen(".class"), 2);
    put(out, 0, 2);
}

void jar_write(Buffer *out, const Job *job) {
    Buffer directory = {0};
    for (size_t i = 0; i < job->class_files.count; i++) {
        const char *name = job->result->classes.items[i].name;
        const Buffer *bytes = &job->class_files.items[i];
        buffer_append(&directory, "PK\1\2\12\0", 6);
        put_entry(&directory, name, bytes);
        put(&directory, 0, 6);
        put(&directory, 0, 4);
        put(&directory, out->length, 4);
        buffer_format(&directory, "%s.class", name);
        buffer_add(out, "PK\3\4");
        put_entry(out, name, bytes);
        buffer_format(out, "%s.class", name);
        buffer_append(out, bytes->data, bytes->length);
    }
    size_t start = out->length;
    buffer_append(out, directory.data, directory.length);
    buffer_append(out, "PK\5\6\0\0\0\0", 8);
    put(out, job->class_files.count, 2);
    put(out, job->class_files.count, 2);
    put(out, directory.length, 4);
    put(out, start, 4);
    put(out, 0, 2);
    buffer_free(&directory);
}
