#include "vm/runtime/strings.h"

#include "base/unicode.h"
#include "vm/runtime/identity.h"

enum { CODER_LATIN1, CODER_UTF16 };

static Array *bytes_of(const Vm *vm, const Object *string) {
    return string->fields[vm->known.string_value].array;
}

static int coder_of(const Vm *vm, const Object *string) {
    return string->fields[vm->known.string_coder].as_int;
}

/* The VM's own strings are exempt from the memory limit, so that making one cannot fail. */
static Object *allocate(Vm *vm, size_t count, int coder) {
    Array *bytes = heap_allocate_primitive_array(&vm->heap, sizeof(Array) + (count << coder));
    bytes->class = vm->known.primitive_arrays[TYPE_BYTE];
    bytes->header = vm->epoch;
    bytes->plain_length = (uint32_t)(count << coder);
    bytes->length = (int32_t)bytes->plain_length;
    Object *string = object_new(vm, vm->known.string);
    string->fields[vm->known.string_value].array = bytes;
    string->fields[vm->known.string_coder] = int_slot(coder);
    return string;
}

Object *string_from_utf16(Vm *vm, const uint16_t *units, size_t count) {
    uint16_t all = 0;
    for (size_t i = 0; i < count; i++) all |= units[i];
    Object *string = allocate(vm, count, all > 0xFF ? CODER_UTF16 : CODER_LATIN1);
    uint8_t *data = bytes_of(vm, string)->data;
    if (all > 0xFF) memcpy(data, units, count * sizeof *units);
    for (size_t i = 0; all <= 0xFF && i < count; i++) data[i] = (uint8_t)units[i];
    return string;
}

Object *string_from_utf8(Vm *vm, const char *text, size_t length) {
    uint16_t *units = memory_allocate(length * sizeof *units);
    size_t count = 0;
    for (const char *end = text + length; text < end;) {
        uint32_t code_point = utf8_decode(&text, end);
        if (code_point >= 0x10000) {
            units[count++] = (uint16_t)(0xD800 + ((code_point - 0x10000) >> 10));
            code_point = 0xDC00 + (code_point & 0x3FF);
        }
        units[count++] = (uint16_t)code_point;
    }
    Object *string = string_from_utf16(vm, units, count);
    free(units);
    return string;
}

Object *string_new(Vm *vm, const char *text) {
    return text ? string_from_utf8(vm, text, strlen(text)) : NULL;
}

int32_t string_length(const Vm *vm, const Object *string) {
    return bytes_of(vm, string)->length >> coder_of(vm, string);
}

uint16_t string_char_at(const Vm *vm, const Object *string, int32_t index) {
    const Array *bytes = bytes_of(vm, string);
    return coder_of(vm, string) == CODER_UTF16 ? ARRAY_DATA(const uint16_t, bytes)[index] : bytes->data[index];
}

void string_append_utf8(const Vm *vm, const Object *string, Buffer *out) {
    /* A debugger may meet a string whose constructor has not run yet. */
    int32_t length = bytes_of(vm, string) ? string_length(vm, string) : 0, i = 0;
    if (length && coder_of(vm, string) == CODER_LATIN1) {
        const uint8_t *data = bytes_of(vm, string)->data;
        while (i < length && data[i] < 0x80) i++;
        buffer_append(out, data, (size_t)i);
    }
    for (; i < length; i++) {
        uint32_t unit = string_char_at(vm, string, i);
        if (is_high_surrogate(unit) && i + 1 < length && is_low_surrogate(string_char_at(vm, string, i + 1)))
            unit = join_surrogates(unit, string_char_at(vm, string, ++i));
        utf8_encode(out, unit);
    }
}

const char *string_utf8(const Vm *vm, const Object *string) {
    Buffer text = {0};
    string_append_utf8(vm, string, &text);
    const char *copy = gc_string(buffer_text(&text), text.length);
    buffer_free(&text);
    return copy;
}
