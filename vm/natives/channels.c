/* File channels, with their locks and mappings. */
#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include "vm/natives/files.h"

enum { END_OF_FILE = -1, INTERRUPTED = -3, UNSUPPORTED = -4 };

static Value transferred(Vm *vm, ptrdiff_t count, bool is_read) {
    if (count < 0) return errno == EINTR ? int_value(INTERRUPTED) : throw_io(vm);
    return int_value(count == 0 && is_read ? END_OF_FILE : (int32_t)count);
}

NATIVE(channel_read) {
    if (!may_touch_world(vm)) return NOTHING;
    return transferred(
        vm,
        descriptor_read(vm, descriptor_of(arguments[0].object), address(arguments + 1), (size_t)arguments[3].as_int),
        true);
}

NATIVE(channel_write) {
    return transferred(
        vm,
        descriptor_write(vm, descriptor_of(arguments[0].object), address(arguments + 1), (size_t)arguments[3].as_int),
        false);
}

NATIVE(channel_read_at) {
    return transferred(vm,
                       pread(descriptor_of(arguments[0].object), address(arguments + 1), (size_t)arguments[3].as_int,
                             long_at(arguments + 4)),
                       true);
}

NATIVE(channel_write_at) {
    if (!may_touch_world(vm)) return NOTHING;
    return transferred(vm,
                       pwrite(descriptor_of(arguments[0].object), address(arguments + 1), (size_t)arguments[3].as_int,
                              long_at(arguments + 4)),
                       false);
}

/* readv0 and writev0, buffer by buffer until one falls short. */
NATIVE(channel_transfer_vector) {
    const struct iovec *buffers = address(arguments + 1);
    int64_t total = 0;
    for (int32_t i = 0; i < arguments[3].as_int; i++) {
        Slot plain[] = {arguments[0], {0}, {.pointer = buffers[i].iov_base}, int_slot((int32_t)buffers[i].iov_len)};
        int32_t count =
            (*native_method(vm)->name == 'r' ? channel_read(vm, plain) : channel_write(vm, plain)).first.as_int;
        if (count < 0) return long_value(total ? total : count);
        total += count;
        if (vm->signal || (size_t)count < buffers[i].iov_len) break;
    }
    return long_value(total);
}

NATIVE(channel_seek) {
    int64_t offset = long_at(arguments + 1);
    int64_t position =
        lseek(descriptor_of(arguments[0].object), offset < 0 ? 0 : offset, offset < 0 ? SEEK_CUR : SEEK_SET);
    return position < 0 ? throw_io(vm) : long_value(position);
}

NATIVE(channel_size) {
    struct stat status;
    return fstat(descriptor_of(arguments[0].object), &status) < 0 ? throw_io(vm) : long_value(status.st_size);
}

NATIVE(channel_truncate) {
    return may_touch_world(vm) && ftruncate(descriptor_of(arguments[0].object), long_at(arguments + 1)) < 0
               ? throw_io(vm)
               : NOTHING;
}

NATIVE(channel_close) {
    descriptor_close(vm, descriptor_of(arguments[0].object));
    return NOTHING;
}

NATIVE(close_number) {
    descriptor_close(vm, arguments[0].as_int);
    return NOTHING;
}

static int set_lock(const Object *file, short type, const Slot *range, bool waits) {
    struct flock lock = {.l_type = type,
                         .l_whence = SEEK_SET,
                         .l_start = long_at(range),
                         .l_len = long_at(range + 2) == INT64_MAX ? 0 : long_at(range + 2)};
    return fcntl(descriptor_of(file), waits ? F_SETLKW : F_SETLK, &lock);
}

/* Takes a file, whether to wait, a position, a size, and whether the lock is shared. */
NATIVE(lock) {
    enum { NO_LOCK = -1 };
    if (!may_touch_world(vm) ||
        set_lock(arguments[0].object, arguments[6].as_int ? F_RDLCK : F_WRLCK, arguments + 2, arguments[1].as_int) == 0)
        return NOTHING;
    if (errno == EINTR) return vm_signal(vm, OUTCOME_TICK);
    return errno == EAGAIN || errno == EACCES ? int_value(NO_LOCK) : throw_io(vm);
}

NATIVE(release) {
    return may_touch_world(vm) && set_lock(arguments[0].object, F_UNLCK, arguments + 1, false) < 0 ? throw_io(vm)
                                                                                                   : NOTHING;
}

/* JDK 17 has the key's own fields filled, and later releases a long[]. */
NATIVE(init_key) {
    bool is_static = native_method(vm)->access & ACC_STATIC;
    struct stat status;
    if (fstat(descriptor_of(arguments[!is_static].object), &status) < 0) return throw_io(vm);
    Value device = long_value((int64_t)status.st_dev), node = long_value((int64_t)status.st_ino);
    if (is_static) {
        array_set(vm, arguments[1].array, 0, device);
        array_set(vm, arguments[1].array, 1, node);
    } else {
        object_set(vm, arguments[0].object, "st_dev", device);
        object_set(vm, arguments[0].object, "st_ino", node);
    }
    return NOTHING;
}

/* Takes the channel, or in later releases its file, then a mode, a position and a size. */
NATIVE(map) {
    enum { READ_ONLY, READ_WRITE };
    if (!may_touch_world(vm)) return NOTHING;
    const Object *file = native_method(vm)->access & ACC_STATIC ? arguments[0].object
                                                                : object_get(arguments[0].object, "fd").first.object;
    int32_t mode = arguments[1].as_int;
    size_t size = (size_t)long_at(arguments + 4);
    void *start = mmap(NULL, size, mode == READ_ONLY ? PROT_READ : PROT_READ | PROT_WRITE,
                       mode == READ_WRITE && !vm->is_muted ? MAP_SHARED : MAP_PRIVATE, descriptor_of(file),
                       long_at(arguments + 2));
    if (start == MAP_FAILED) return throw_io(vm);
    GC_PUSH(&library_state(vm)->mappings, (Mapping){start, size});
    return (Value){.second.pointer = start};
}

/* What one path unmaps, another may still read. So inside a search the mapping stays until the VM ends. */
NATIVE(unmap) {
    VECTOR_EACH (mapping, &library_state(vm)->mappings) {
        if (vm->in_search || vm->in_sandbox || mapping->start != address(arguments)) continue;
        munmap(mapping->start, mapping->size);
        *mapping = VECTOR_POP(&library_state(vm)->mappings);
        break;
    }
    return NOTHING;
}

void library_release(Vm *vm) {
    if (!library_state(vm)) return;
    map_free(&library_state(vm)->tables, NULL);
    VECTOR_EACH (mapping, &library_state(vm)->mappings) munmap(mapping->start, mapping->size);
    library_close_files(vm);
}

NATIVE(descriptor_number) {
    return int_value(descriptor_of(arguments[0].object));
}

/* In both forms, so that it serves natives that give an int and those that give a long. */
NATIVE(unsupported) {
    return *descriptor_result(native_method(vm)->descriptor) == 'J' ? long_value(UNSUPPORTED) : int_value(UNSUPPORTED);
}

NATIVE(a_page) {
    return *descriptor_result(native_method(vm)->descriptor) == 'J' ? long_value(4096) : int_value(4096);
}

NATIVE(no_limit) {
    return long_value(INT32_MAX);
}

#define CHANNEL_NATIVES                                                                                                \
    {"read0", NULL, channel_read}, {"write0", NULL, channel_write}, {"pread0", NULL, channel_read_at},                 \
        {"pwrite0", NULL, channel_write_at}, {"seek0", NULL, channel_seek}, {"size0", NULL, channel_size},             \
        {"truncate0", NULL, channel_truncate}, {"force0", NULL, native_nothing}, {"close0", NULL, channel_close},      \
        {"preClose0", NULL, native_nothing}, {"closeIntFD", NULL, close_number}, {"init", NULL, native_nothing},       \
        {"init0", NULL, native_nothing}, {"isOther0", NULL, native_nothing}, {"available0", NULL, native_nothing},     \
        {"transferTo0", NULL, unsupported}, {"transferFrom0", NULL, unsupported},                                      \
        {"allocationGranularity0", NULL, a_page}, {"readv0", NULL, channel_transfer_vector},                           \
        {"writev0", NULL, channel_transfer_vector}, {"lock0", NULL, lock}, {"release0", NULL, release},                \
        {"map0", NULL, map}, {"unmap0", NULL, unmap}, {                                                                \
        "maxDirectTransferSize0", NULL, a_page                                                                         \
    }

const NativeClass channel_natives[] = {
    NATIVES("sun/nio/ch/FileDispatcherImpl", CHANNEL_NATIVES),
    NATIVES("sun/nio/ch/UnixFileDispatcherImpl", CHANNEL_NATIVES),
    NATIVES("sun/nio/ch/UnixDispatcher", CHANNEL_NATIVES),
    NATIVES("sun/nio/ch/FileChannelImpl", {"transferTo0", NULL, unsupported}, {"maxDirectTransferSize0", NULL, a_page},
            {"initIDs", NULL, a_page}, {"map0", NULL, map}, {"unmap0", NULL, unmap}),
    NATIVES("sun/nio/ch/FileKey", {"init", NULL, init_key}),
    NATIVES("sun/nio/ch/IOUtil", {"fdVal", NULL, descriptor_number}, {"iovMax", NULL, a_page},
            {"writevMax", NULL, no_limit}),
    NATIVES("sun/nio/ch/NativeThread", {"init", NULL, native_nothing}, {"current", NULL, native_nothing},
            {"current0", NULL, native_nothing}, {"supportPendingSignals0", NULL, native_nothing}),
    {0}};
