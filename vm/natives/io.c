/* java.io: the streams on files, and File. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "vm/natives/files.h"

enum { FILE_MODE = 0666, DIRECTORY_MODE = 0777 };

static int own_descriptor(const Slot *arguments) {
    return descriptor_of(object_get(arguments[0].object, "fd").first.object);
}

static Value open_file(Vm *vm, const Slot *arguments, int flags) {
    if (!arguments[1].object) return throw_null_pointer(vm);
    if (!may_touch_world(vm)) return NOTHING;
    const char *path = native_utf8(vm, arguments[1].object);
    struct stat status;
    int descriptor =
        descriptor_opened(vm, open(path, (vm->is_muted ? flags & ~O_TRUNC : flags) | O_CLOEXEC, FILE_MODE));
    if (descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        descriptor_close(vm, descriptor);
        descriptor = -1;
        errno = EISDIR;
    }
    if (descriptor < 0) return throw_new(vm, "java/io/FileNotFoundException", "%s (%s)", path, strerror(errno));
    object_set(vm, object_get(arguments[0].object, "fd").first.object, "fd", int_value(descriptor));
    return NOTHING;
}

NATIVE(open_input) {
    return open_file(vm, arguments, O_RDONLY);
}

NATIVE(open_output) {
    return open_file(vm, arguments, O_WRONLY | O_CREAT | (arguments[2].as_int ? O_APPEND : O_TRUNC));
}

NATIVE(open_random) {
    return open_file(vm, arguments, arguments[2].as_int & 1 ? O_RDONLY : O_RDWR | O_CREAT);
}

static Value read_into(Vm *vm, const Slot *arguments, uint8_t *bytes, size_t capacity) {
    ptrdiff_t count = descriptor_read(vm, own_descriptor(arguments), bytes, capacity);
    if (count < 0) return errno == EINTR ? vm_signal(vm, OUTCOME_TICK) : throw_io(vm);
    return int_value(count ? (int32_t)count : -1);
}

NATIVE(read_byte) {
    uint8_t byte = 0;
    Value count = may_touch_world(vm) ? read_into(vm, arguments, &byte, 1) : NOTHING;
    return count.first.as_int > 0 ? int_value(byte) : count;
}

NATIVE(read_bytes) {
    Array *bytes = arguments[1].array;
    int32_t offset = arguments[2].as_int, length = arguments[3].as_int;
    if (!check_range(vm, bytes, offset, length) || !length || !may_touch_world(vm)) return NOTHING;
    array_prepare_write(vm, bytes, offset, length);
    return read_into(vm, arguments, bytes->data + offset, (size_t)length);
}

static Value write_all(Vm *vm, const Slot *arguments, const uint8_t *bytes, size_t length) {
    for (const uint8_t *end = bytes + length; bytes < end;) {
        ptrdiff_t count = descriptor_write(vm, own_descriptor(arguments), bytes, (size_t)(end - bytes));
        if (count < 0 && errno != EINTR) return throw_io(vm);
        if (count > 0) bytes += count;
    }
    return NOTHING;
}

NATIVE(write_byte) {
    return write_all(vm, arguments, &(uint8_t){(uint8_t)arguments[1].as_int}, 1);
}

NATIVE(write_bytes) {
    Array *bytes = arguments[1].array;
    int32_t offset = arguments[2].as_int, length = arguments[3].as_int;
    if (!check_range(vm, bytes, offset, length) || !make_elements_concrete(vm, bytes, offset, length)) return NOTHING;
    return write_all(vm, arguments, bytes->data + offset, (size_t)length);
}

static Value checked(Vm *vm, int64_t result) {
    return result < 0 ? throw_io(vm) : long_value(result);
}

/* The process's standard input may not be the program's, so it counts as a pipe with nothing waiting. */
static int64_t regular_size(const Slot *arguments) {
    struct stat status;
    return own_descriptor(arguments) > STDERR_FILENO && fstat(own_descriptor(arguments), &status) == 0 &&
                   S_ISREG(status.st_mode)
               ? status.st_size
               : -1;
}

NATIVE(is_regular) {
    return int_value(regular_size(arguments) >= 0);
}

NATIVE(length) {
    return long_value(regular_size(arguments) < 0 ? 0 : regular_size(arguments));
}

NATIVE(position) {
    return regular_size(arguments) < 0 ? NOTHING : checked(vm, lseek(own_descriptor(arguments), 0, SEEK_CUR));
}

NATIVE(available) {
    if (own_descriptor(arguments) < 0) return throw_new(vm, "java/io/IOException", "Stream Closed");
    int64_t left = length(vm, arguments).second.as_long - position(vm, arguments).second.as_long;
    return int_value(left < 0 ? 0 : left > INT32_MAX ? INT32_MAX : (int32_t)left);
}

NATIVE(skip) {
    if (regular_size(arguments) < 0)
        return long_value(long_at(arguments + 1) > 0 && read_byte(vm, arguments).first.as_int >= 0);
    return lseek(own_descriptor(arguments), long_at(arguments + 1), SEEK_CUR) < 0 ? throw_io(vm)
                                                                                  : long_value(long_at(arguments + 1));
}

NATIVE(seek) {
    return checked(vm, lseek(own_descriptor(arguments), long_at(arguments + 1), SEEK_SET));
}

NATIVE(set_length) {
    return may_touch_world(vm) ? checked(vm, ftruncate(own_descriptor(arguments), long_at(arguments + 1))) : NOTHING;
}

NATIVE(close_descriptor) {
    int descriptor = descriptor_of(arguments[0].object);
    object_set(vm, arguments[0].object, "fd", int_value(-1));
    return vm->in_sandbox ? NOTHING : checked(vm, descriptor_close(vm, descriptor));
}

NATIVE(no_handle) {
    return long_value(-1);
}

const char *file_path(Vm *vm, Slot argument) {
    const Object *object = argument.object;
    if (object && object->class != vm->known.string) object = object_get(object, "path").first.object;
    return object ? native_utf8(vm, object) : "";
}

NATIVE(attributes) {
    enum { EXISTS = 1, REGULAR = 2, DIRECTORY = 4 };
    struct stat status;
    if (stat(file_path(vm, arguments[1]), &status) != 0) return NOTHING;
    return int_value(EXISTS | (S_ISREG(status.st_mode) ? REGULAR : 0) | (S_ISDIR(status.st_mode) ? DIRECTORY : 0));
}

NATIVE(file_length) {
    struct stat status;
    return long_value(stat(file_path(vm, arguments[1]), &status) == 0 ? status.st_size : 0);
}

NATIVE(last_modified) {
    struct stat status;
    return long_value(stat(file_path(vm, arguments[1]), &status) == 0
                          ? status.st_mtim.tv_sec * 1000 + status.st_mtim.tv_nsec / 1000000
                          : 0);
}

NATIVE(check_access) {
    return int_value(access(file_path(vm, arguments[1]), arguments[2].as_int) == 0);
}

/* What does not exist of the path is appended as it is. */
NATIVE(canonicalize) {
    const char *path = file_path(vm, arguments[1]), *rest = path + strlen(path);
    char *real;
    while (!(real = realpath(rest == path ? "/" : gc_string(path, (size_t)(rest - path)), NULL)) && rest > path) {
        while (--rest > path && *rest != '/') continue;
    }
    Object *result = string_new(vm, gc_format("%s%s", real && (real[1] || !*rest) ? real : "", rest));
    free(real);
    return object_value(result);
}

NATIVE(create_file) {
    int descriptor = may_touch_world(vm)
                         ? open(file_path(vm, arguments[1]), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, FILE_MODE)
                         : -1;
    if (descriptor >= 0) return int_value(close(descriptor) == 0);
    return vm->signal || errno == EEXIST ? NOTHING : throw_io(vm);
}

NATIVE(delete_file) {
    return int_value(may_touch_world(vm) && remove(file_path(vm, arguments[1])) == 0);
}

NATIVE(create_directory) {
    return int_value(may_touch_world(vm) && mkdir(file_path(vm, arguments[1]), DIRECTORY_MODE) == 0);
}

NATIVE(rename_file) {
    return int_value(may_touch_world(vm) && rename(file_path(vm, arguments[1]), file_path(vm, arguments[2])) == 0);
}

NATIVE(list) {
    DIR *directory = opendir(file_path(vm, arguments[1]));
    if (!directory) return NOTHING;
    VECTOR(void *) names = {0};
    for (const struct dirent *entry; (entry = readdir(directory));) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            GC_PUSH(&names, string_new(vm, entry->d_name));
    }
    closedir(directory);
    return object_value(reference_array(vm, "java/lang/String", names.count, names.items));
}

NATIVE(longest_name) {
    return long_value(NAME_MAX);
}

NATIVE(time_zone) {
    char link[PATH_MAX] = "";
    const char *name = getenv("TZ");
    if (!name && readlink("/etc/localtime", link, sizeof link - 1) > 0 && strstr(link, "zoneinfo/"))
        name = strstr(link, "zoneinfo/") + strlen("zoneinfo/");
    return object_value(string_new(vm, name && *name ? name + (*name == ':') : "UTC"));
}

const NativeClass io_natives[] = {
    NATIVES("java/io/FileInputStream", {"open0", NULL, open_input}, {"read0", NULL, read_byte},
            {"readBytes", NULL, read_bytes}, {"length0", NULL, length}, {"position0", NULL, position},
            {"skip0", NULL, skip}, {"available0", NULL, available}, {"isRegularFile0", NULL, is_regular}),
    NATIVES("java/io/FileOutputStream", {"open0", NULL, open_output}, {"write", "(IZ)V", write_byte},
            {"writeBytes", NULL, write_bytes}),
    NATIVES("java/io/RandomAccessFile", {"open0", NULL, open_random}, {"read0", NULL, read_byte},
            BOTH_NAMES("readBytes", read_bytes), {"write0", NULL, write_byte}, {"writeBytes", "([BII)V", write_bytes},
            {"getFilePointer", NULL, position}, {"seek0", NULL, seek}, BOTH_NAMES("length", length),
            BOTH_NAMES("setLength", set_length)),
    NATIVES("java/io/FileDescriptor", {"getHandle", NULL, no_handle}, {"getAppend", NULL, native_nothing},
            {"close0", NULL, close_descriptor}, BOTH_NAMES("sync", native_nothing)),
    NATIVES("java/io/UnixFileSystem", {"getBooleanAttributes0", NULL, attributes},
            {"canonicalize0", NULL, canonicalize}, BOTH_NAMES("checkAccess", check_access),
            BOTH_NAMES("getLength", file_length), BOTH_NAMES("getLastModifiedTime", last_modified),
            BOTH_NAMES("createFileExclusively", create_file), {"delete0", NULL, delete_file}, BOTH_NAMES("list", list),
            BOTH_NAMES("createDirectory", create_directory), {"rename0", NULL, rename_file},
            {"getNameMax0", NULL, longest_name}),
    NATIVES("java/lang/System", {"console", NULL, native_nothing}),
    NATIVES("java/util/TimeZone", {"getSystemTimeZoneID", NULL, time_zone},
            {"getSystemGMTOffsetID", NULL, native_nothing}),
    {0}};
