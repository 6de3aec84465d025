/* StrictMath must give fdlibm's results to the bit, and the C library's differ in the last place. From release 21 on
 * the JDK has fdlibm in Java, and that runs. Before, it is in the JDK's libjava, whose functions need no JVM and are
 * called directly. libjvm is loaded only because libjava cannot be linked without it. */
#include <dlfcn.h>
#include <math.h>

#include "base/map.h"
#include "vm/natives/natives.h"

/* Each takes a JNI environment and a class, which it ignores. */
typedef double (*Unary)(void *, void *, double);
typedef double (*Binary)(void *, void *, double, double);

/* Every JDK has the same fdlibm, so the process keeps the first that it has loaded. NULL if there is none. */
static void *find_function(const Vm *vm, const char *name) {
    static void *library;
    static Map functions;
    void *function = map_get(&functions, name);
    if (function) return function;
    if (!library && dlopen(gc_format("%s/lib/server/libjvm.so", vm->options.jdk), RTLD_LAZY | RTLD_LOCAL))
        library = dlopen(gc_format("%s/lib/libjava.so", vm->options.jdk), RTLD_LAZY | RTLD_LOCAL);
    function = library ? dlsym(library, gc_format("Java_java_lang_StrictMath_%s", name)) : NULL;
    if (function) map_put(&functions, name, function);
    return function;
}

NATIVE(strict) {
    const Method *method = native_method(vm);
    if (method->code) return native_fall_back(vm, arguments);
    void *function = find_function(vm, method->name);
    if (!function) return throw_unsupported(vm, "StrictMath, on a JDK whose lib/libjava.so cannot be loaded,");
    double first = double_at(arguments);
    return double_value(method->argument_slots == 2 ? ((Unary)function)(NULL, NULL, first)
                                                    : ((Binary)function)(NULL, NULL, first, double_at(arguments + 2)));
}

/* Math may be off by one in the last place. For these HotSpot has code of its own, which nearly always rounds
 * correctly, as the C library does. */
#define FROM_LIBM(name)                                                                                                \
    NATIVE(fast_##name) {                                                                                              \
        return double_value(name(double_at(arguments)));                                                               \
    }

FROM_LIBM(sqrt)
FROM_LIBM(sin)
FROM_LIBM(cos)
FROM_LIBM(tan)
FROM_LIBM(exp)
FROM_LIBM(log)

NATIVE(fast_log10) {
    return double_value((double)log10l(double_at(arguments)));
}

/* C gives 1 for pow(1, NaN) and pow(-1, infinity), where Java gives NaN. */
NATIVE(fast_pow) {
    double base = double_at(arguments), exponent = double_at(arguments + 2);
    return double_value(fabs(base) == 1 && !isfinite(exponent) ? NAN : pow(base, exponent));
}

// clang-format off
#define STRICT(name) {#name, NULL, strict}
#define FAST(name) {#name, NULL, fast_##name}
// clang-format on

const NativeClass math_natives[] = {
    NATIVES("java/lang/StrictMath", FAST(sqrt), STRICT(sin), STRICT(cos), STRICT(tan), STRICT(asin), STRICT(acos),
            STRICT(atan), STRICT(log), STRICT(log10), STRICT(sinh), STRICT(cosh), STRICT(tanh), STRICT(expm1),
            STRICT(log1p), STRICT(atan2), STRICT(IEEEremainder), STRICT(pow), STRICT(exp), STRICT(cbrt), STRICT(hypot)),
    NATIVES("java/lang/Math", FAST(sqrt), FAST(sin), FAST(cos), FAST(tan), FAST(exp), FAST(log), FAST(log10),
            FAST(pow)),
    {0}};
