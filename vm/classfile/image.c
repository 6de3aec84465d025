/* An image is a header, a perfect hash table from "/module/path" to locations, the locations, their strings and then
 * the files. The entry "/packages/a.b" lists the modules that have the package a.b. Numbers are in the machine's order.
 */
#include "vm/classfile/image.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/arena.h"
#include "base/vector.h"

static const uint32_t IMAGE_MAGIC = 0xCAFEDADA;

enum { HASH_MULTIPLIER = 0x01000193, IMAGE_MAJOR_VERSION = 1 };

/* What precedes a compressed file: a magic number, both sizes, the names of the method and its settings, and a flag. */
enum { COMPRESSION_METHOD_OFFSET = 20, COMPRESSION_HEADER_SIZE = 29 };

typedef struct ImageHeader {
    uint32_t magic, version, flags, resource_count, table_length, locations_size, strings_size;
} ImageHeader;

typedef enum LocationField {
    LOCATION_END,
    LOCATION_MODULE,
    LOCATION_PARENT,
    LOCATION_BASE,
    LOCATION_EXTENSION,
    LOCATION_OFFSET,
    LOCATION_COMPRESSED_SIZE,
    LOCATION_SIZE,
    LOCATION_FIELD_COUNT,
} LocationField;

typedef struct Location {
    uint64_t fields[LOCATION_FIELD_COUNT];
} Location;

struct Image {
    char *file;
    const ImageHeader *header;
    size_t size, contents_size;
    const int32_t *redirects;
    const uint32_t *offsets;
    const uint8_t *locations, *contents;
    const char *strings;
    Arena inflated;
    Buffer key, found;
};

static bool find_sections(Image *image) {
    const ImageHeader *header = image->header;
    if (header->magic != IMAGE_MAGIC || header->version >> 16 != IMAGE_MAJOR_VERSION) return false;
    uint64_t index_size =
        sizeof *header + (uint64_t)8 * header->table_length + header->locations_size + header->strings_size;
    if (index_size > image->size || !header->table_length || !header->strings_size) return false;
    image->redirects = (const int32_t *)(header + 1);
    image->offsets = (const uint32_t *)(image->redirects + header->table_length);
    image->locations = (const uint8_t *)(image->offsets + header->table_length);
    image->strings = (const char *)image->locations + header->locations_size;
    image->contents = (const uint8_t *)image->strings + header->strings_size;
    image->contents_size = image->size - index_size;
    return image->strings[header->strings_size - 1] == '\0';
}

Image *image_open(const char *file, char **error) {
    int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        *error = string_format("cannot read %s: %s", file, strerror(errno));
        return NULL;
    }
    struct stat status;
    void *mapping = MAP_FAILED;
    if (fstat(descriptor, &status) == 0 && (size_t)status.st_size >= sizeof(ImageHeader))
        mapping = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    if (mapping != MAP_FAILED) {
        Image *image = memory_allocate(sizeof *image);
        *image = (Image){.file = string_copy(file), .header = mapping, .size = (size_t)status.st_size};
        if (find_sections(image)) return image;
        image_close(image);
    }
    *error = string_format("%s is not a module image that Muli can read; reinstall that JDK or choose another", file);
    return NULL;
}

void image_close(Image *image) {
    if (!image) return;
    munmap((void *)image->header, image->size);
    arena_free(&image->inflated);
    buffer_free(&image->key);
    buffer_free(&image->found);
    free(image->file);
    free(image);
}

static const char *string_at(const Image *image, uint64_t offset) {
    return offset < image->header->strings_size ? image->strings + offset : "";
}

static Location location_at(const Image *image, uint32_t index) {
    Location location = {0};
    size_t size = image->header->locations_size;
    for (size_t at = image->offsets[index]; at < size;) {
        unsigned field = image->locations[at] >> 3;
        unsigned length = (image->locations[at++] & 7) + 1;
        if (field == LOCATION_END || field >= LOCATION_FIELD_COUNT || length > size - at) break;
        while (length--) location.fields[field] = location.fields[field] << 8 | image->locations[at++];
    }
    return location;
}

static void append_name(const Image *image, const Location *location, Buffer *name) {
    const char *parent = string_at(image, location->fields[LOCATION_PARENT]);
    const char *extension = string_at(image, location->fields[LOCATION_EXTENSION]);
    buffer_add(name, parent);
    if (*parent) buffer_add_char(name, '/');
    buffer_add(name, string_at(image, location->fields[LOCATION_BASE]));
    if (*extension) buffer_add_char(name, '.');
    buffer_add(name, extension);
}

static uint32_t hash_key(const Buffer *key, uint32_t seed) {
    for (size_t i = 0; i < key->length; i++) seed = seed * HASH_MULTIPLIER ^ (uint8_t)key->data[i];
    return seed & INT32_MAX;
}

static bool locate(Image *image, const char *module, const char *name, Location *location) {
    Buffer *key = &image->key;
    buffer_truncate(key, 0);
    buffer_add_char(key, '/');
    buffer_add(key, module);
    buffer_add_char(key, '/');
    buffer_add(key, name);

    uint32_t length = image->header->table_length;
    int32_t redirect = image->redirects[hash_key(key, HASH_MULTIPLIER) % length];
    uint32_t index = redirect < 0 ? (uint32_t)(-1 - redirect) : hash_key(key, (uint32_t)redirect) % length;
    if (redirect == 0 || index >= length) return false;

    /* The table is perfect only for the names that it holds. */
    *location = location_at(image, index);
    buffer_truncate(&image->found, 0);
    append_name(image, location, &image->found);
    return !strcmp(string_at(image, location->fields[LOCATION_MODULE]), module) &&
           !strcmp(buffer_text(&image->found), name);
}

static const uint8_t *stored_bytes(const Image *image, const Location *location, uint64_t size) {
    uint64_t offset = location->fields[LOCATION_OFFSET];
    return offset <= image->contents_size && size <= image->contents_size - offset ? image->contents + offset : NULL;
}

static bool locate_by_package(Image *image, const char *name, Location *location) {
    const char *slash = strrchr(name, '/');
    if (!slash) return false;
    char *package = string_copy_length(name, (size_t)(slash - name));
    for (char *at = package; (at = strchr(at, '/'));) *at = '.';
    bool known = locate(image, "packages", package, location);
    free(package);
    if (!known) return false;

    struct {
        uint32_t is_empty, name;
    } module;
    uint64_t size = location->fields[LOCATION_SIZE];
    const uint8_t *modules = stored_bytes(image, location, size);
    for (uint64_t at = 0; modules && at + sizeof module <= size; at += sizeof module) {
        memcpy(&module, modules + at, sizeof module);
        if (locate(image, string_at(image, module.name), name, location)) return true;
    }
    return false;
}

/* For images made with `jlink --compress`. */
static const uint8_t *inflate_file(Image *image, const Location *location) {
    uint64_t stored_size = location->fields[LOCATION_COMPRESSED_SIZE];
    uLongf size = location->fields[LOCATION_SIZE];
    const uint8_t *stored = stored_bytes(image, location, stored_size);
    if (!stored || stored_size < COMPRESSION_HEADER_SIZE || size > CLASSPATH_FILE_LIMIT) return NULL;
    uint32_t method;
    memcpy(&method, stored + COMPRESSION_METHOD_OFFSET, sizeof method);
    if (strcmp(string_at(image, method), "zip") != 0) return NULL;
    uint8_t *bytes = arena_allocate(&image->inflated, size);
    int status = uncompress(bytes, &size, stored + COMPRESSION_HEADER_SIZE, stored_size - COMPRESSION_HEADER_SIZE);
    return status == Z_OK && size == location->fields[LOCATION_SIZE] ? bytes : NULL;
}

static bool locate_anywhere(Image *image, const char *name, Location *location) {
    return locate(image, "java.base", name, location) || locate_by_package(image, name, location);
}

const char *image_module(Image *image, const char *name) {
    Location location;
    return locate_anywhere(image, name, &location) ? string_at(image, location.fields[LOCATION_MODULE]) : NULL;
}

Lookup image_find(Image *image, const char *name, const uint8_t **bytes, size_t *length, char **error) {
    Location location;
    if (!locate_anywhere(image, name, &location)) return LOOKUP_MISSING;
    *length = location.fields[LOCATION_SIZE];
    *bytes = location.fields[LOCATION_COMPRESSED_SIZE] ? inflate_file(image, &location)
                                                       : stored_bytes(image, &location, *length);
    if (*bytes) return LOOKUP_FOUND;
    *error = string_format("%s in %s is damaged, or compressed in another way than zip; choose another JDK", name,
                           image->file);
    return LOOKUP_DAMAGED;
}

uint32_t image_entry_count(const Image *image) {
    return image->header->table_length;
}

const char *image_entry_name(const Image *image, uint32_t index, Buffer *name) {
    Location location = location_at(image, index);
    append_name(image, &location, name);
    return string_at(image, location.fields[LOCATION_MODULE]);
}
