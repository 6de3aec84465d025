/* The checksums of java.util.zip. */
#include <zlib.h>

#include "vm/natives/natives.h"

static Value update(const Vm *vm, Slot sum, const uint8_t *bytes, int32_t length) {
    bool is_crc = strcmp(native_method(vm)->owner->name, "java/util/zip/CRC32") == 0;
    return int_value((int32_t)(is_crc ? crc32 : adler32)((uint32_t)sum.as_int, bytes, (uInt)length));
}

NATIVE(update_byte) {
    return update(vm, arguments[0], &(uint8_t){(uint8_t)arguments[1].as_int}, 1);
}

NATIVE(update_bytes) {
    Array *bytes = arguments[1].array;
    int32_t offset = arguments[2].as_int, length = arguments[3].as_int;
    if (!check_range(vm, bytes, offset, length) || !make_elements_concrete(vm, bytes, offset, length)) return NOTHING;
    return update(vm, arguments[0], bytes->data + offset, length);
}

/* Takes the sum, the address of a direct buffer, an offset and a length. */
NATIVE(update_direct) {
    return update(vm, arguments[0], (const uint8_t *)arguments[2].pointer + arguments[3].as_int, arguments[4].as_int);
}

const NativeClass checksum_natives[] = {
    NATIVES("java/util/zip/CRC32", {"update", "(II)I", update_byte}, {"updateBytes0", NULL, update_bytes},
            {"updateByteBuffer0", NULL, update_direct}),
    NATIVES("java/util/zip/Adler32", {"update", "(II)I", update_byte}, {"updateBytes", NULL, update_bytes},
            {"updateByteBuffer", NULL, update_direct}),
    NATIVES("java/util/zip/ZipUtils", {"loadLibrary", NULL, native_nothing}),
    {0}};
