/* Class loaders, modules and services, in place of the JDK's module system.
 * All classes share one unnamed module, and those of the program share one loader. */
#include "vm/natives/natives.h"

/* The providers that the JDK's other modules declare. Names that this release lacks are passed over. */
static const char *const jdk_services[][2] = {
    {"sun.util.locale.provider.LocaleDataMetaInfo", "sun.util.resources.cldr.provider.CLDRLocaleDataMetaInfo"},
    {"sun.util.locale.provider.LocaleDataMetaInfo", "sun.util.resources.provider.NonBaseLocaleDataMetaInfo"},
    {"sun.util.resources.LocaleData$CommonResourceBundleProvider", "sun.util.resources.provider.LocaleDataProvider"},
    {"sun.util.resources.LocaleData$SupplementaryResourceBundleProvider",
     "sun.util.resources.provider.SupplementaryLocaleDataProvider"},
    {"sun.util.resources.LocaleData$LocaleDataResourceBundleProvider",
     "sun.util.resources.provider.LocaleDataProvider"},
    {"java.nio.charset.spi.CharsetProvider", "sun.nio.cs.ext.ExtendedCharsets"},
    {"java.security.Provider", "sun.security.ec.SunEC"},
    {"java.nio.file.spi.FileSystemProvider", "jdk.nio.zipfs.ZipFileSystemProvider"},
    {"java.util.random.RandomGenerator", "java.security.SecureRandom"},
    {"java.util.random.RandomGenerator", "java.util.Random"},
    {"java.util.random.RandomGenerator", "java.util.SplittableRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L32X64MixRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L64X128MixRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L64X128StarStarRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L64X256MixRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L64X1024MixRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L128X128MixRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L128X256MixRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.L128X1024MixRandom"},
    {"java.util.random.RandomGenerator", "jdk.random.Xoshiro256PlusPlus"},
    {"java.util.random.RandomGenerator", "jdk.random.Xoroshiro128PlusPlus"}};

static Value singleton(Vm *vm, Object **place, const char *class_name) {
    Class *class = *place ? NULL : class_load(vm, class_name);
    if (class) *place = lasting_object(vm, class);
    return object_value(*place);
}

NATIVE(the_module) {
    return singleton(vm, &library_state(vm)->module, "java/lang/Module");
}

NATIVE(the_loader) {
    return singleton(vm, &library_state(vm)->loader, "jdk/internal/loader/ClassLoaders$AppClassLoader");
}

NATIVE(loader_of) {
    return mirror_class(arguments[0].object)->origin == ORIGIN_JDK ? NOTHING : the_loader(vm, arguments);
}

static Class *find_named(Vm *vm, const char *java_name) {
    char *name = gc_string(java_name, strlen(java_name));
    if (strchr(name, '/')) return NULL;
    for (char *dot = name; (dot = strchr(dot, '.'));) *dot = '/';
    return class_find(vm, name);
}

static Value class_named(Vm *vm, const Object *name, bool initialises, bool must_exist) {
    if (!name) return throw_null_pointer(vm);
    Class *class = find_named(vm, native_utf8(vm, name));
    if (!class && must_exist && !vm->signal)
        throw_new(vm, "java/lang/ClassNotFoundException", "%s", native_utf8(vm, name));
    return class && (!initialises || class_initialise(vm, class)) ? object_value(class_mirror(vm, class)) : NOTHING;
}

NATIVE(for_name) {
    return class_named(vm, arguments[0].object, arguments[1].as_int, true);
}

NATIVE(load_class) {
    return class_named(vm, arguments[1].object, false, true);
}

NATIVE(find_in_module) {
    return class_named(vm, arguments[1].object, false, false);
}

NATIVE(find_boot_class) {
    return class_named(vm, arguments[0].object, false, false);
}

typedef VECTOR(Class *) Providers;

static void add_listed_providers(Vm *vm, const char *service, Providers *providers) {
    Buffer list = {0};
    char *rest = read_resource(vm, gc_format("META-INF/services/%s", service), &list) ? list.data : NULL;
    for (char *line; !vm->signal && (line = strsep(&rest, "\n"));) {
        line += strspn(line, " \t");
        line[strcspn(line, "# \t\r")] = '\0';
        Class *class = *line ? find_named(vm, line) : NULL;
        if (class)
            GC_PUSH(providers, class);
        else if (*line && !vm->signal)
            throw_new(vm, "java/util/ServiceConfigurationError", "%s: Provider %s not found", service, line);
    }
    buffer_free(&list);
}

/* ServiceLoader's search of the class path. The iterator's field `pending` counts the providers that it has given. */
NATIVE(next_provider) {
    Object *iterator = arguments[0].object;
    const Object *service_loader = object_get(iterator, "this$0").first.object,
                 *position = object_get(iterator, "pending").first.object;
    const char *service = class_java_name(mirror_class(object_get(service_loader, "service").first.object));
    Providers providers = {0};
    for (size_t i = 0; i < COUNT_OF(jdk_services); i++) {
        Class *class = strcmp(jdk_services[i][0], service) == 0 ? find_named(vm, jdk_services[i][1]) : NULL;
        if (class) GC_PUSH(&providers, class);
    }
    add_listed_providers(vm, service, &providers);
    int32_t given = position ? position->fields[0].as_int : 0;
    if (vm->signal || (size_t)given >= providers.count) return NOTHING;
    object_set(vm, iterator, "pending", object_value(box_new(vm, TYPE_INT, int_value(given + 1))));
    return object_value(class_mirror(vm, providers.items[given]));
}

NATIVE(get_package) {
    const Class *class = mirror_class(arguments[0].object);
    const char *name = class_java_name(class), *dot = strrchr(name, '.');
    if (!class->file) return NOTHING;
    Slot parts[] = {
        {0}, object_slot(string_from_utf8(vm, name, dot ? (size_t)(dot - name) : 0)), the_module(vm, arguments).first};
    return construct(vm, "java/lang/Package", "(Ljava/lang/String;Ljava/lang/Module;)V", parts);
}

/* The JDK itself only compares the result, and gets by with null. */
NATIVE(boot_layer) {
    return caller_class(vm, 1)->origin == ORIGIN_PROGRAM ? throw_unsupported(vm, "the module system") : NOTHING;
}

NATIVE(refuse_packages) {
    return throw_unsupported(vm, "listing packages");
}

NATIVE(refuse_definition) {
    return throw_unsupported(vm, "defining a class at run time");
}

const NativeClass loader_natives[] = {
    NATIVES("java/lang/Class", {"getModule", NULL, the_module}, {"getClassLoader", NULL, loader_of},
            {"getClassLoader0", NULL, loader_of}, {"getPackage", NULL, get_package}, {"forName0", NULL, for_name},
            {"forName", "(Ljava/lang/Module;Ljava/lang/String;)Ljava/lang/Class;", find_in_module}),
    NATIVES("java/lang/ClassLoader", {"getSystemClassLoader", NULL, the_loader},
            {"getPlatformClassLoader", NULL, the_loader}, {"getUnnamedModule", NULL, the_module},
            {"loadClass", NULL, load_class}, {"findBootstrapClass", NULL, find_boot_class},
            {"findLoadedClass0", NULL, native_nothing}, {"getPackages", NULL, refuse_packages},
            {"defineClass", NULL, refuse_definition}),
    NATIVES("java/lang/ModuleLayer", {"boot", NULL, boot_layer}),
    NATIVES("java/lang/Module", {"<clinit>", NULL, native_nothing}, {"ensureNativeAccess", NULL, native_nothing},
            {"isNativeAccessEnabled", NULL, native_nothing}),
    NATIVES("java/lang/Thread", {"getContextClassLoader", NULL, the_loader}),
    NATIVES("jdk/internal/loader/BuiltinClassLoader", {"loadClass", NULL, load_class}),
    NATIVES("jdk/internal/loader/ClassLoaders$AppClassLoader", {"loadClass", NULL, load_class}),
    NATIVES("jdk/internal/loader/ClassLoaders", {"<clinit>", NULL, native_nothing},
            {"platformClassLoader", NULL, the_loader}, {"appClassLoader", NULL, the_loader}),
    NATIVES("jdk/internal/loader/BootLoader", {"<clinit>", NULL, native_nothing}, {"loadLibrary", NULL, native_nothing},
            {"getUnnamedModule", NULL, the_module}, {"loadClassOrNull", NULL, find_boot_class}),
    NATIVES("java/util/ServiceLoader$ModuleServicesLookupIterator", {"<init>", NULL, native_nothing},
            {"hasNext", NULL, native_nothing}),
    NATIVES("java/util/ServiceLoader$LazyClassPathLookupIterator", {"nextProviderClass", NULL, next_provider}),
    NATIVES("java/security/AccessController", {"getStackAccessControlContext", NULL, native_nothing},
            {"getInheritedAccessControlContext", NULL, native_nothing}, {"getProtectionDomain", NULL, native_nothing},
            {"ensureMaterializedForStackWalk", NULL, native_nothing}),
    {0}};
