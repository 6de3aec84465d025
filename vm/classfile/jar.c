/* The file is read with pread(), not mapped: a build that rewrites it meanwhile then causes an error, not a signal. */
#include "vm/classfile/jar.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/map.h"
#include "vm/classfile/bytes.h"

enum {
    END_SIGNATURE = 0x06054B50,
    END_SIZE = 22,
    LOCATOR64_SIGNATURE = 0x07064B50,
    LOCATOR64_SIZE = 20,
    END64_SIGNATURE = 0x06064B50,
    END64_SIZE = 56,
    ENTRY_SIGNATURE = 0x02014B50,
    ENTRY_SIZE = 46,
    LOCAL_SIGNATURE = 0x04034B50,
    LOCAL_SIZE = 30,
    EXTRA_ZIP64 = 1,
    FLAG_ENCRYPTED = 1,
    METHOD_STORED = 0,
    METHOD_DEFLATED = 8,
    BEST_DEFLATE_RATIO = 1032,
    FIRST_VERSIONED_RELEASE = 9,
};

struct Jar {
    char *file;
    int descriptor;
    uint64_t size;
    uint64_t prefix; /* the length of a launcher script or the like before the archive */
    uint8_t *directory;
    Map entries; /* name to its record in `directory` */
    Buffer manifest;
    bool is_multi_release;
};

typedef struct Extent {
    uint64_t size, stored_size, offset;
} Extent;

/* The bytes, for free(), or NULL if the file does not have them. */
static uint8_t *read_bytes(const Jar *jar, uint64_t offset, uint64_t length) {
    if (offset > jar->size || length > jar->size - offset || length > CLASSPATH_FILE_LIMIT) return NULL;
    uint8_t *bytes = memory_allocate(length + 1);
    if (pread(jar->descriptor, bytes, length, (off_t)offset) == (ssize_t)length) return bytes;
    free(bytes);
    return NULL;
}

static bool locate_directory(Jar *jar, Extent *directory) {
    uint64_t length = END64_SIZE + LOCATOR64_SIZE + END_SIZE + UINT16_MAX;
    if (length > jar->size) length = jar->size;
    uint8_t *tail = read_bytes(jar, jar->size - length, length);
    if (!tail) return false;
    bool found = false;
    for (int64_t at = (int64_t)length - END_SIZE; at >= 0 && !found; at--) {
        const uint8_t *end = tail + at;
        if (little_u32(end) != END_SIGNATURE || (uint64_t)at + END_SIZE + little_u16(end + 20) > length) continue;
        *directory = (Extent){.size = little_u32(end + 12), .offset = little_u32(end + 16)};
        if (at >= END64_SIZE + LOCATOR64_SIZE && little_u32(end - LOCATOR64_SIZE) == LOCATOR64_SIGNATURE &&
            little_u32(end - LOCATOR64_SIZE - END64_SIZE) == END64_SIGNATURE) {
            end -= LOCATOR64_SIZE + END64_SIZE;
            *directory = (Extent){.size = little_u64(end + 40), .offset = little_u64(end + 48)};
        }
        uint64_t position = jar->size - length + (uint64_t)(end - tail);
        found = directory->size <= position && directory->offset <= position - directory->size;
        if (found) jar->prefix = position - directory->size - directory->offset;
    }
    free(tail);
    return found;
}

static bool read_directory(Jar *jar) {
    Extent directory;
    if (!locate_directory(jar, &directory)) return false;
    jar->directory = read_bytes(jar, jar->prefix + directory.offset, directory.size);
    if (!jar->directory) return false;
    for (uint64_t at = 0; at < directory.size;) {
        uint8_t *record = jar->directory + at;
        if (directory.size - at < ENTRY_SIZE || little_u32(record) != ENTRY_SIGNATURE) return false;
        at += ENTRY_SIZE + little_u16(record + 28) + little_u16(record + 30) + little_u16(record + 32);
        if (at > directory.size) return false;
        map_put_bytes(&jar->entries, record + ENTRY_SIZE, little_u16(record + 28), record);
    }
    return true;
}

/* A number that does not fit its 32 bits is all ones, and stands in the zip64 extra field instead. */
static Extent entry_extent(const uint8_t *record) {
    uint64_t numbers[] = {little_u32(record + 24), little_u32(record + 20), little_u32(record + 42)};
    const uint8_t *extra = record + ENTRY_SIZE + little_u16(record + 28);
    size_t length = little_u16(record + 30);
    size_t at = 0;
    while (at + 4 <= length && little_u16(extra + at) != EXTRA_ZIP64) at += 4 + little_u16(extra + at + 2);
    at += 4;
    for (size_t i = 0; i < COUNT_OF(numbers) && at + 8 <= length; i++) {
        if (numbers[i] != UINT32_MAX) continue;
        numbers[i] = little_u64(extra + at);
        at += 8;
    }
    return (Extent){numbers[0], numbers[1], numbers[2]};
}

static uint8_t *read_stored(const Jar *jar, Extent extent) {
    uint8_t *header = read_bytes(jar, jar->prefix + extent.offset, LOCAL_SIZE);
    uint8_t *stored = NULL;
    if (header && little_u32(header) == LOCAL_SIGNATURE) {
        uint64_t header_size = LOCAL_SIZE + little_u16(header + 26) + little_u16(header + 28);
        stored = read_bytes(jar, jar->prefix + extent.offset + header_size, extent.stored_size);
    }
    free(header);
    return stored;
}

static uint8_t *inflate_entry(const uint8_t *stored, Extent extent) {
    if (extent.size / BEST_DEFLATE_RATIO > extent.stored_size) return NULL;
    z_stream stream = {.next_in = stored, .avail_in = (uInt)extent.stored_size, .avail_out = (uInt)extent.size + 1};
    if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) return NULL;
    uint8_t *bytes = memory_allocate(extent.size + 1);
    stream.next_out = bytes;
    bool is_whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.total_out == extent.size;
    inflateEnd(&stream);
    if (is_whole) return bytes;
    free(bytes);
    return NULL;
}

/* Returns what is wrong with the entry, or NULL. */
static const char *extract(const Jar *jar, const uint8_t *record, Buffer *out) {
    Extent extent = entry_extent(record);
    uint16_t method = little_u16(record + 10);
    if (little_u16(record + 8) & FLAG_ENCRYPTED) return "is encrypted";
    if (method != METHOD_STORED && method != METHOD_DEFLATED) return "is compressed in a way that Java does not read";
    if (extent.size > CLASSPATH_FILE_LIMIT) return "is larger than the limit for a file on the class path";
    if (method == METHOD_STORED && extent.size != extent.stored_size) return "is damaged (its sizes disagree)";
    uint8_t *bytes = read_stored(jar, extent);
    if (!bytes) return "is damaged (it is not where the directory says)";
    if (method == METHOD_DEFLATED) {
        uint8_t *stored = bytes;
        bytes = inflate_entry(stored, extent);
        free(stored);
        if (!bytes) return "is damaged (it cannot be decompressed)";
    }
    bool is_intact = crc32(0, bytes, (uInt)extent.size) == little_u32(record + 16);
    if (is_intact) buffer_append(out, bytes, extent.size);
    free(bytes);
    return is_intact ? NULL : "is damaged (its checksum is wrong)";
}

Lookup jar_read(Jar *jar, const char *name, unsigned release, Buffer *out, char **error) {
    const uint8_t *record = NULL;
    for (; jar->is_multi_release && release >= FIRST_VERSIONED_RELEASE && !record; release--) {
        char *versioned = string_format("META-INF/versions/%u/%s", release, name);
        record = map_get(&jar->entries, versioned);
        free(versioned);
    }
    if (!record) record = map_get(&jar->entries, name);
    if (!record) return LOOKUP_MISSING;
    const char *problem = extract(jar, record, out);
    if (!problem) return LOOKUP_FOUND;
    *error = string_format("%s in %s %s; build or download the jar again", name, jar->file, problem);
    return LOOKUP_DAMAGED;
}

static const char *next_line(const char *line) {
    line += strcspn(line, "\r\n");
    if (*line == '\r') line++;
    return *line == '\n' ? line + 1 : line;
}

char *jar_manifest_value(const Jar *jar, const char *attribute) {
    size_t length = strlen(attribute);
    /* The main section ends at the first empty line. */
    for (const char *line = buffer_text(&jar->manifest); strcspn(line, "\r\n"); line = next_line(line)) {
        if (strncasecmp(line, attribute, length) != 0 || line[length] != ':') continue;
        Buffer value = {0};
        /* Both the value and each line that continues it begin with one space. */
        for (line += length + 1; *line == ' '; line = next_line(line))
            buffer_append(&value, line + 1, strcspn(line + 1, "\r\n"));
        return buffer_take(&value);
    }
    return NULL;
}

static bool read_manifest(Jar *jar, char **error) {
    if (jar_read(jar, "META-INF/MANIFEST.MF", 0, &jar->manifest, error) == LOOKUP_DAMAGED) return false;
    char *value = jar_manifest_value(jar, "Multi-Release");
    jar->is_multi_release = value && !strcasecmp(value, "true");
    free(value);
    return true;
}

Jar *jar_open(const char *file, char **error) {
    int descriptor = open(file, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        *error = string_format("cannot read %s: %s", file, strerror(errno));
        return NULL;
    }
    Jar *jar = memory_allocate(sizeof *jar);
    *jar = (Jar){.file = string_copy(file), .descriptor = descriptor};
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) jar->size = (uint64_t)status.st_size;
    if (!read_directory(jar))
        *error = string_format("%s is not a jar, or is damaged or cut short; build or download it again", file);
    else if (read_manifest(jar, error))
        return jar;
    jar_close(jar);
    return NULL;
}

void jar_close(Jar *jar) {
    if (!jar) return;
    close(jar->descriptor);
    map_free(&jar->entries, NULL);
    buffer_free(&jar->manifest);
    free(jar->directory);
    free(jar->file);
    free(jar);
}

void jar_list(const Jar *jar, void (*visit)(void *context, const char *name), void *context) {
    MAP_EACH (entry, &jar->entries) visit(context, entry->key);
}
