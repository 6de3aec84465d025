/* The files beside the classes of the JDK and of the program, as streams and as URLs. */
#include "base/percent.h"
#include "vm/classfile/classpath.h"
#include "vm/natives/natives.h"

static bool stays_inside(const char *name) {
    return *name != '/' && !strstr(name, "../");
}

bool read_resource(Vm *vm, const char *name, Buffer *out) {
    ClassPath *const paths[] = {vm->jdk_path, vm->program_path};
    char *error = NULL;
    Lookup lookup = LOOKUP_MISSING;
    for (size_t i = 0; i < COUNT_OF(paths) && lookup == LOOKUP_MISSING && stays_inside(name); i++)
        lookup = classpath_read(paths[i], name, out, &error);
    if (lookup == LOOKUP_DAMAGED) vm_fatal(vm, "%s", error);
    free(error);
    return lookup == LOOKUP_FOUND;
}

static const char *last_argument(Vm *vm, const Slot *arguments) {
    const Object *name = arguments[native_method(vm)->argument_slots - 1].object;
    if (!name) throw_null_pointer(vm);
    return name ? native_utf8(vm, name) : NULL;
}

static Value open_resource(Vm *vm, const char *name) {
    /* A JVM also finds folders, among them those of the tests. */
    if (name && vm->options.is_confined && !strchr(name, '.')) vm->is_unrepeatable = true;
    Buffer bytes = {0};
    Array *array = name && read_resource(vm, name, &bytes) ? byte_array(vm, bytes.data, bytes.length) : NULL;
    buffer_free(&bytes);
    return array ? construct(vm, "java/io/ByteArrayInputStream", "([B)V", (Slot[]){{0}, object_slot(array)}) : NOTHING;
}

NATIVE(resource_as_stream) {
    return open_resource(vm, last_argument(vm, arguments));
}

/* A connection to a jrt: URL, whose field `name` is the path within the module. */
NATIVE(connect_to_image) {
    const Object *name = object_get(arguments[0].object, "name").first.object;
    if (name && classpath_next_holder(vm->jdk_path, native_utf8(vm, name), &(Holder){0})) return NOTHING;
    return throw_new(vm, "java/io/IOException", "%s not found", name ? native_utf8(vm, name) : "file");
}

NATIVE(read_from_image) {
    connect_to_image(vm, arguments);
    return vm->signal ? NOTHING
                      : open_resource(vm, native_utf8(vm, object_get(arguments[0].object, "name").first.object));
}

static void append_escaped(Buffer *url, const char *path) {
    percent_encode(url, path, "/.-_$+,@~!&'()*:", PERCENT_SMALL_LETTERS);
}

static Object *url_text(Vm *vm, const Holder *holder, const char *name) {
    static const char *const schemes[] = {
        [HOLDER_DIRECTORY] = "file:", [HOLDER_JAR] = "jar:file:", [HOLDER_MODULE] = "jrt:/"};
    char *real = holder->kind == HOLDER_MODULE ? NULL : realpath(holder->name, NULL);
    Buffer url = {0};
    buffer_add(&url, schemes[holder->kind]);
    append_escaped(&url, real ? real : holder->name);
    buffer_add(&url, holder->kind == HOLDER_JAR ? "!/" : "/");
    append_escaped(&url, name);
    Object *text = string_new(vm, buffer_text(&url));
    buffer_free(&url);
    free(real);
    return text;
}

/* An Object[] with the text of each URL. NULL after signalling. */
static Array *find_urls(Vm *vm, const char *name) {
    ClassPath *const paths[] = {vm->jdk_path, vm->program_path};
    VECTOR(void *) urls = {0};
    for (size_t i = 0; name && stays_inside(name) && i < COUNT_OF(paths); i++) {
        for (Holder holder = {0}; classpath_next_holder(paths[i], name, &holder);)
            GC_PUSH(&urls, url_text(vm, &holder, name));
    }
    return name ? reference_array(vm, "java/lang/Object", urls.count, urls.items) : NULL;
}

NATIVE(resource_as_url) {
    const Array *urls = find_urls(vm, last_argument(vm, arguments));
    return urls && urls->length
               ? construct(vm, "java/net/URL", "(Ljava/lang/String;)V", (Slot[]){{0}, array_get(urls, 0).first})
               : NOTHING;
}

NATIVE(enumerate_list) {
    return call_static(vm, "java/util/Collections", "enumeration", NULL, (Slot[]){vm->result.first}, NULL);
}

/* Replaces each text of the array in the first scratch slot by its URL. */
NATIVE(parse_next_url) {
    Array *urls = native_scratch(vm)->array;
    for (int32_t i = 0; i < urls->length; i++) {
        Slot text = array_get(urls, i).first;
        if (text.object->class != vm->known.string) continue;
        Object *url = object_new(vm, class_load(vm, "java/net/URL"));
        array_set(vm, urls, i, object_value(url));
        return call_static(vm, "java/net/URL", "<init>", "(Ljava/lang/String;)V", (Slot[]){object_slot(url), text},
                           parse_next_url);
    }
    return call_static(vm, "java/util/Arrays", "asList", NULL, (Slot[]){object_slot(urls)}, enumerate_list);
}

NATIVE(resources_as_urls) {
    if (!library_class(vm, "java/net/URL") || !library_class(vm, "java/util/Arrays") ||
        !library_class(vm, "java/util/Collections"))
        return NOTHING;
    native_scratch(vm)->array = find_urls(vm, last_argument(vm, arguments));
    return vm->signal ? NOTHING : parse_next_url(vm, arguments);
}

const NativeClass resource_natives[] = {
    NATIVES("java/lang/ClassLoader", {"getResourceAsStream", NULL, resource_as_stream},
            {"getSystemResourceAsStream", NULL, resource_as_stream}, {"getResource", NULL, resource_as_url},
            {"getResources", NULL, resources_as_urls}),
    NATIVES("java/lang/Module", {"getResourceAsStream", NULL, resource_as_stream}),
    NATIVES("jdk/internal/loader/BootLoader", {"findResourceAsStream", NULL, resource_as_stream}),
    NATIVES("sun/net/www/protocol/jrt/JavaRuntimeURLConnection", {"<clinit>", NULL, native_nothing},
            {"connect", NULL, connect_to_image}, {"getInputStream", NULL, read_from_image}),
    {0}};
