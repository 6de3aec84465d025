/* The times, permissions and owners of files, and the space on their disks, for java.io.File and java.nio.file alike.
 */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "vm/natives/files.h"

enum { MILLISECOND = 1000000, MICROSECOND = 1000, SECOND = 1000000000 };

static struct timespec moment(int64_t count, int64_t unit) {
    int64_t per_second = SECOND / unit, seconds = count / per_second - (count % per_second < 0);
    return (struct timespec){seconds, (count - seconds * per_second) * unit};
}

/* The times of access and of modification, from two longs. */
#define TIMES(pairs, unit) ((struct timespec[]){moment(long_at(pairs), unit), moment(long_at((pairs) + 2), unit)})

CHANGING(change_mode, chmod(address(arguments), (mode_t)arguments[2].as_int))
CHANGING(change_open_mode, fchmod(arguments[0].as_int, (mode_t)arguments[1].as_int))
CHANGING(change_owner, chown(address(arguments), (uid_t)arguments[2].as_int, (gid_t)arguments[3].as_int))
CHANGING(change_link_owner, lchown(address(arguments), (uid_t)arguments[2].as_int, (gid_t)arguments[3].as_int))
CHANGING(change_open_owner, fchown(arguments[0].as_int, (uid_t)arguments[1].as_int, (gid_t)arguments[2].as_int))
CHANGING(change_times, utimensat(AT_FDCWD, address(arguments), TIMES(arguments + 2, MICROSECOND), 0))
CHANGING(change_open_times, futimens(arguments[0].as_int, TIMES(arguments + 1, 1)))
CHANGING(change_times_at,
         utimensat(arguments[0].as_int, address(arguments + 1), TIMES(arguments + 3, 1), arguments[7].as_int))

/* Extended attributes, in which the JDK also keeps those of DOS. */
CHANGING(set_attribute,
         fsetxattr(arguments[0].as_int, address(arguments + 1), address(arguments + 3), (size_t)arguments[5].as_int, 0))
CHANGING(remove_attribute, fremovexattr(arguments[0].as_int, address(arguments + 1)))

static Value size_or_throw(Vm *vm, ssize_t size) {
    return size < 0 ? throw_unix(vm) : int_value((int32_t)size);
}

NATIVE(get_attribute) {
    return size_or_throw(vm, fgetxattr(arguments[0].as_int, address(arguments + 1), address(arguments + 3),
                                       (size_t)arguments[5].as_int));
}

NATIVE(list_attributes) {
    ssize_t size = flistxattr(arguments[0].as_int, address(arguments + 1), (size_t)arguments[3].as_int);
    return size_or_throw(vm, size < 0 && errno == ENOTSUP ? 0 : size);
}

NATIVE(user_name) {
    errno = ENOENT;
    const struct passwd *user = getpwuid((uid_t)arguments[0].as_int);
    return bytes_or_throw(vm, user ? user->pw_name : NULL);
}

NATIVE(group_name) {
    errno = ENOENT;
    const struct group *group = getgrgid((gid_t)arguments[0].as_int);
    return bytes_or_throw(vm, group ? group->gr_name : NULL);
}

NATIVE(set_last_modified) {
    struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, moment(long_at(arguments + 2), MILLISECOND)};
    return int_value(may_touch_world(vm) && utimensat(AT_FDCWD, file_path(vm, arguments[1]), times, 0) == 0);
}

static Value change_bits(Vm *vm, Slot file, mode_t bits, bool sets) {
    struct stat status;
    const char *path = file_path(vm, file);
    return int_value(may_touch_world(vm) && stat(path, &status) == 0 &&
                     chmod(path, sets ? status.st_mode | bits : status.st_mode & ~bits) == 0);
}

/* Takes a file, the bit for reading, writing or executing, whether to set it, and whether only for the owner. */
NATIVE(set_permission) {
    enum { OWNER = 0100, EVERYONE = 0111 };
    return change_bits(vm, arguments[1], (mode_t)arguments[2].as_int * (arguments[4].as_int ? OWNER : EVERYONE),
                       arguments[3].as_int);
}

NATIVE(set_read_only) {
    return change_bits(vm, arguments[1], S_IWUSR | S_IWGRP | S_IWOTH, false);
}

/* Which number means free and which usable depends on the release. */
NATIVE(space) {
    struct statvfs disk;
    if (statvfs(file_path(vm, arguments[1]), &disk) != 0) return NOTHING;
    const Class *constants = native_method(vm)->owner;
    int32_t kind = arguments[2].as_int;
    fsblkcnt_t blocks = kind == static_get(constants, "SPACE_TOTAL").first.as_int  ? disk.f_blocks
                        : kind == static_get(constants, "SPACE_FREE").first.as_int ? disk.f_bfree
                                                                                   : disk.f_bavail;
    return long_value((int64_t)(blocks * disk.f_frsize));
}

const NativeClass metadata_natives[] = {
    NATIVES("sun/nio/fs/UnixNativeDispatcher", {"chmod0", NULL, change_mode}, {"fchmod", NULL, change_open_mode},
            {"chown0", NULL, change_owner}, {"lchown0", NULL, change_link_owner}, {"fchown", NULL, change_open_owner},
            {"utimes0", NULL, change_times}, {"futimens", NULL, change_open_times},
            {"utimensat0", NULL, change_times_at}, {"flistxattr", NULL, list_attributes},
            {"fgetxattr0", NULL, get_attribute}, {"fsetxattr0", NULL, set_attribute},
            {"fremovexattr0", NULL, remove_attribute}, {"getpwuid", NULL, user_name}, {"getgrgid", NULL, group_name}),
    NATIVES("java/io/UnixFileSystem", BOTH_NAMES("setLastModifiedTime", set_last_modified),
            BOTH_NAMES("setPermission", set_permission), BOTH_NAMES("setReadOnly", set_read_only),
            BOTH_NAMES("getSpace", space)),
    {0}};
