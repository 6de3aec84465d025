/* Inflater and Deflater, on zlib. A stream lives on the collected heap, and a path works on a copy of one that is
 * older than itself, so compression is undone like any other change. */
#include <zlib.h>

#include "vm/natives/natives.h"

/* The long that an operation returns: the bytes read, the bytes written, and two flags. */
enum { WRITTEN_SHIFT = 31, FINISHED_SHIFT = 62, SPECIAL_SHIFT = 63, MEMORY_LEVEL = 8 };

/* What Java keeps the address of. Both members are words, for the trail. */
typedef struct Codec {
    z_stream *stream;
    uint64_t epoch;
} Codec;

static bool is_deflater(const Vm *vm) {
    return strcmp(native_method(vm)->owner->name, "java/util/zip/Deflater") == 0;
}

static void *allocate(void *context, unsigned count, unsigned size) {
    (void)context;
    return gc_allocate((size_t)count * size);
}

static void leave_to_collector(void *context, void *block) {
    (void)context;
    (void)block;
}

static z_stream *stream_at(Vm *vm, const Slot *address) {
    Codec *codec = address[1].pointer;
    if (codec->epoch < vm->epoch) {
        z_stream *copy = gc_allocate(sizeof *copy);
        (is_deflater(vm) ? deflateCopy : inflateCopy)(copy, codec->stream);
        vm_write(vm, (uint64_t *)&codec->stream, (uintptr_t)copy);
        vm_write(vm, &codec->epoch, vm->epoch);
    }
    return codec->stream;
}

NATIVE(start) {
    z_stream *stream = gc_allocate(sizeof *stream);
    *stream = (z_stream){.zalloc = allocate, .zfree = leave_to_collector};
    int window = arguments[is_deflater(vm) ? 2 : 0].as_int ? -MAX_WBITS : MAX_WBITS;
    int status = is_deflater(vm)
                     ? deflateInit2(stream, arguments[0].as_int, Z_DEFLATED, window, MEMORY_LEVEL, arguments[1].as_int)
                     : inflateInit2(stream, window);
    if (status != Z_OK) return throw_new(vm, "java/lang/IllegalArgumentException", NULL);
    Codec *codec = gc_allocate(sizeof *codec);
    *codec = (Codec){stream, vm->epoch};
    return (Value){.second.pointer = codec};
}

NATIVE(set_dictionary) {
    Array *bytes = arguments[2].array;
    int32_t offset = arguments[3].as_int, length = arguments[4].as_int;
    if (!make_elements_concrete(vm, bytes, offset, length)) return NOTHING;
    int status = (is_deflater(vm) ? deflateSetDictionary : inflateSetDictionary)(stream_at(vm, arguments),
                                                                                 bytes->data + offset, (uInt)length);
    return status == Z_OK ? NOTHING : throw_new(vm, "java/lang/IllegalArgumentException", NULL);
}

/* The lowest bit of `settings` asks for a new strategy and level, which the other bits hold. */
static int compress_step(z_stream *stream, int flush, int32_t settings) {
    return settings & 1 ? deflateParams(stream, settings >> 3, settings >> 1 & 3) : deflate(stream, flush);
}

/* The arguments are the receiver, the address, the input and the output with their ranges, and a deflater's settings.
 */
NATIVE(process) {
    Array *input = arguments[3].array, *output = arguments[6].array;
    int32_t available = arguments[5].as_int, room = arguments[8].as_int;
    if (!make_elements_concrete(vm, input, arguments[4].as_int, available) ||
        !make_elements_concrete(vm, output, arguments[7].as_int, room))
        return NOTHING;
    array_prepare_write(vm, output, arguments[7].as_int, room);
    z_stream *stream = stream_at(vm, arguments + 1);
    stream->next_in = input->data + arguments[4].as_int;
    stream->next_out = output->data + arguments[7].as_int;
    stream->avail_in = (uInt)available;
    stream->avail_out = (uInt)room;
    int status = is_deflater(vm) ? compress_step(stream, arguments[9].as_int, arguments[10].as_int)
                                 : inflate(stream, Z_SYNC_FLUSH);
    uint64_t read = (uInt)available - stream->avail_in, written = (uInt)room - stream->avail_out;
    if (status == Z_DATA_ERROR) {
        object_set(vm, arguments[0].object, "inputConsumed", int_value((int32_t)read));
        object_set(vm, arguments[0].object, "outputConsumed", int_value((int32_t)written));
        return throw_new(vm, "java/util/zip/DataFormatException", "%s", stream->msg ? stream->msg : "invalid data");
    }
    /* An inflater needs a dictionary; a deflater has not taken its new settings yet. */
    uint64_t is_special = is_deflater(vm) ? arguments[10].as_int & 1 && status == Z_BUF_ERROR : status == Z_NEED_DICT;
    return long_value((int64_t)(read | written << WRITTEN_SHIFT | (uint64_t)(status == Z_STREAM_END) << FINISHED_SHIFT |
                                is_special << SPECIAL_SHIFT));
}

NATIVE(get_adler) {
    return int_value((int32_t)((const Codec *)arguments[1].pointer)->stream->adler);
}

NATIVE(reset) {
    (is_deflater(vm) ? deflateReset : inflateReset)(stream_at(vm, arguments));
    return NOTHING;
}

#define CODEC(class_name, operation)                                                                                   \
    NATIVES(class_name, {"init", NULL, start}, {"setDictionary", "(J[BII)V", set_dictionary},                          \
            {operation, NULL, process}, {"getAdler", "(J)I", get_adler}, {"reset", "(J)V", reset},                     \
            {"end", "(J)V", native_nothing})

const NativeClass compression_natives[] = {
    CODEC("java/util/zip/Inflater", "inflateBytesBytes"), CODEC("java/util/zip/Deflater", "deflateBytesBytes"), {0}};
