/* java.nio.file: paths, directories and the status of files. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "vm/natives/files.h"

enum { COPY_BUFFER_SIZE = 16384 };

Value throw_unix(Vm *vm) {
    int number = errno;
    throw_with_message(vm, "sun/nio/fs/UnixException", NULL);
    if (vm->exception) object_set(vm, vm->exception, "errno", int_value(number));
    return NOTHING;
}

Value unix_outcome(Vm *vm, int result) {
    if (result >= 0) return NOTHING;
    return *descriptor_result(native_method(vm)->descriptor) == 'I' ? int_value(errno) : throw_unix(vm);
}

CHANGING(unlink_path, unlink(address(arguments)))
CHANGING(remove_directory, rmdir(address(arguments)))
CHANGING(make_directory, mkdir(address(arguments), (mode_t)arguments[2].as_int))
CHANGING(rename_path, rename(address(arguments), address(arguments + 2)))
CHANGING(link_path, link(address(arguments), address(arguments + 2)))
CHANGING(symlink_path, symlink(address(arguments), address(arguments + 2)))

Value bytes_or_throw(Vm *vm, const char *text) {
    return text ? object_value(byte_array(vm, text, strlen(text))) : throw_unix(vm);
}

NATIVE(working_directory) {
    char path[PATH_MAX];
    return bytes_or_throw(vm, getcwd(path, sizeof path));
}

NATIVE(real_path) {
    char path[PATH_MAX];
    return bytes_or_throw(vm, realpath(address(arguments), path));
}

NATIVE(read_link) {
    char path[PATH_MAX] = "";
    return bytes_or_throw(vm, readlink(address(arguments), path, sizeof path - 1) < 0 ? NULL : path);
}

NATIVE(error_text) {
    return bytes_or_throw(vm, strerror(arguments[0].as_int));
}

NATIVE(open_path) {
    if (!may_touch_world(vm)) return NOTHING;
    int flags = (vm->is_muted ? arguments[2].as_int & ~(O_TRUNC | O_EXCL) : arguments[2].as_int) | O_CLOEXEC;
    int descriptor = descriptor_opened(vm, open(address(arguments), flags, arguments[3].as_int));
    return descriptor < 0 ? throw_unix(vm) : int_value(descriptor);
}

NATIVE(close_number) {
    descriptor_close(vm, arguments[0].as_int);
    return NOTHING;
}

static Value give_status(Vm *vm, int result, const struct stat *status, Object *attributes) {
    const struct {
        const char *name;
        int64_t value;
    } fields[] = {{"st_mode", status->st_mode},
                  {"st_ino", (int64_t)status->st_ino},
                  {"st_dev", (int64_t)status->st_dev},
                  {"st_nlink", (int64_t)status->st_nlink},
                  {"st_uid", status->st_uid},
                  {"st_gid", status->st_gid},
                  {"st_size", status->st_size},
                  {"st_atime_sec", status->st_atim.tv_sec},
                  {"st_atime_nsec", status->st_atim.tv_nsec},
                  {"st_mtime_sec", status->st_mtim.tv_sec},
                  {"st_mtime_nsec", status->st_mtim.tv_nsec},
                  {"st_ctime_sec", status->st_ctim.tv_sec},
                  {"st_ctime_nsec", status->st_ctim.tv_nsec}};
    for (size_t i = 0; result == 0 && i < COUNT_OF(fields); i++) {
        const Field *field = class_field(attributes->class, fields[i].name, NULL);
        field_set(vm, attributes, field, bits_value(fields[i].value, letter_type(field->descriptor[0])));
    }
    return unix_outcome(vm, result);
}

NATIVE(path_status) {
    struct stat status = {0};
    int result =
        native_method(vm)->name[0] == 'l' ? lstat(address(arguments), &status) : stat(address(arguments), &status);
    return give_status(vm, result, &status, arguments[2].object);
}

NATIVE(descriptor_status) {
    struct stat status = {0};
    return give_status(vm, fstat(arguments[0].as_int, &status), &status, arguments[1].object);
}

NATIVE(path_mode) {
    struct stat status;
    return int_value(stat(address(arguments), &status) == 0 ? (int32_t)status.st_mode : 0);
}

NATIVE(check_access) {
    return unix_outcome(vm, access(address(arguments), arguments[2].as_int));
}

NATIVE(exists) {
    return int_value(access(address(arguments), F_OK) == 0);
}

/* A directory is read at once. Its position is a trailed word, so every path sees all of its entries. */
typedef struct Listing {
    uint64_t position;
    VECTOR(const char *) names;
} Listing;

NATIVE(open_directory) {
    DIR *directory = opendir(address(arguments));
    if (!directory) return throw_unix(vm);
    Listing *listing = gc_allocate(sizeof *listing);
    for (const struct dirent *entry; (entry = readdir(directory));)
        GC_PUSH(&listing->names, gc_string(entry->d_name, strlen(entry->d_name)));
    closedir(directory);
    /* The collector finds the address in the stream's long field. */
    return (Value){.second.pointer = listing};
}

NATIVE(read_directory) {
    Listing *listing = address(arguments);
    if (listing->position == listing->names.count) return NOTHING;
    vm_write(vm, &listing->position, listing->position + 1);
    return bytes_or_throw(vm, listing->names.items[listing->position - 1]);
}

NATIVE(copy_contents) {
    char bytes[COPY_BUFFER_SIZE];
    for (ptrdiff_t count; (count = descriptor_read(vm, arguments[1].as_int, bytes, sizeof bytes));) {
        if (count < 0 || descriptor_write(vm, arguments[0].as_int, bytes, (size_t)count) != count)
            return throw_unix(vm);
    }
    return NOTHING;
}

const NativeClass nio_natives[] = {
    NATIVES("sun/nio/fs/UnixNativeDispatcher", {"init", NULL, native_nothing}, {"getcwd", NULL, working_directory},
            {"open0", NULL, open_path}, {"close0", NULL, close_number}, {"unlink0", NULL, unlink_path},
            {"rmdir0", NULL, remove_directory}, {"mkdir0", NULL, make_directory}, {"rename0", NULL, rename_path},
            {"link0", NULL, link_path}, {"symlink0", NULL, symlink_path}, {"realpath0", NULL, real_path},
            {"readlink0", NULL, read_link}, {"strerror", NULL, error_text}, {"stat0", NULL, path_status},
            {"lstat0", NULL, path_status}, {"stat1", NULL, path_mode}, {"fstat", NULL, descriptor_status},
            {"access0", NULL, check_access}, {"exists0", NULL, exists}, {"opendir0", NULL, open_directory},
            {"readdir", NULL, read_directory}, {"closedir", NULL, native_nothing},
            {"fchmodatNoFollowSupported0", NULL, native_nothing}),
    NATIVES("sun/nio/fs/LinuxNativeDispatcher", {"init", NULL, native_nothing}, {"posix_fadvise", NULL, native_nothing},
            {"directCopy0", NULL, copy_contents}),
    NATIVES("sun/nio/fs/UnixCopyFile", {"transfer", NULL, copy_contents}),
    {0}};
