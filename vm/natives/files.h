/* What the natives for files share. Those of java.nio get paths and buffers as addresses of memory from Unsafe. */
#pragma once

#include "vm/natives/natives.h"

static inline void *address(const Slot *pair) {
    return pair[1].pointer;
}

/* Of a File or a String. */
const char *file_path(Vm *vm, Slot argument);

/* Throws a UnixException for errno. */
Value throw_unix(Vm *vm);

/* For the result of a system call. Some natives throw in JDK 17, and give errno in later releases. */
Value unix_outcome(Vm *vm, int result);

/* The text as a byte[]; for NULL, a UnixException. */
Value bytes_or_throw(Vm *vm, const char *text);

/* Defines a native of java.nio.file that changes a file with one system call. */
#define CHANGING(name, call)                                                                                           \
    NATIVE(name) {                                                                                                     \
        return may_touch_world(vm) && !vm->is_muted ? unix_outcome(vm, call) : NOTHING;                                \
    }

/* Later JDKs add a 0 to many names. */
#define BOTH_NAMES(name, function)                                                                                     \
    {name, NULL, function}, {                                                                                          \
        name "0", NULL, function                                                                                       \
    }
