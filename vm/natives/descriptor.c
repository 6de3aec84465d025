/* File descriptors, for java.io and java.nio alike. */
#include <errno.h>
#include <unistd.h>

#include "vm/natives/natives.h"

int descriptor_of(const Object *file_descriptor) {
    return file_descriptor ? object_get(file_descriptor, "fd").first.as_int : -1;
}

int descriptor_opened(Vm *vm, int descriptor) {
    if (descriptor >= 0) GC_PUSH(&library_state(vm)->files, descriptor);
    return descriptor;
}

/* A path may close what another has closed before. By then the number could be one of the host's own. */
int descriptor_close(Vm *vm, int descriptor) {
    VECTOR_EACH (open, &library_state(vm)->files) {
        if (*open != descriptor) continue;
        *open = VECTOR_POP(&library_state(vm)->files);
        return close(descriptor);
    }
    return 0;
}

static bool is_open(const Vm *vm, int descriptor) {
    VECTOR_EACH (open, &library_state(vm)->files) {
        if (*open == descriptor) return true;
    }
    errno = EBADF;
    return false;
}

ptrdiff_t descriptor_read(Vm *vm, int descriptor, void *bytes, size_t capacity) {
    if (descriptor == STDIN_FILENO) return vm->is_muted ? 0 : vm->host.input(vm->host.context, bytes, capacity);
    return is_open(vm, descriptor) ? read(descriptor, bytes, capacity) : -1;
}

ptrdiff_t descriptor_write(Vm *vm, int descriptor, const void *bytes, size_t length) {
    bool is_standard = descriptor == STDOUT_FILENO || descriptor == STDERR_FILENO;
    if (is_standard) vm_output(vm, descriptor, bytes, length);
    if (is_standard || vm->is_muted || vm->in_sandbox) return (ptrdiff_t)length;
    return is_open(vm, descriptor) ? write(descriptor, bytes, length) : -1;
}

Value throw_io(Vm *vm) {
    return throw_new(vm, "java/io/IOException", "%s", errno == EBADF ? "Stream Closed" : strerror(errno));
}

void library_close_files(Vm *vm) {
    while (library_state(vm) && library_state(vm)->files.count) close(VECTOR_POP(&library_state(vm)->files));
}
