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

static PrimitiveType result_type(const Vm *vm) {
    return letter_type(*descriptor_result(native_method(vm)->descriptor));
}

/* A value that is the only one left gives a concrete root, and so no choices later. */
NATIVE(square_root) {
    if (!is_symbolic(arguments[0])) return double_value(sqrt(double_at(arguments)));
    Term *term = slot_term(arguments[0]);
    if (!take_only_values(vm, &term, 1)) return NOTHING;
    if (term->operation != TERM_CONSTANT) return term_value(term_unary(TERM_SQRT, TYPE_DOUBLE, term));
    return double_value(sqrt(bits_value(term->constant, TYPE_DOUBLE).second.as_double));
}

#define AS_TERM(name, operation)                                                                                       \
    NATIVE(name) {                                                                                                     \
        return term_value(term_unary(operation, result_type(vm), slot_term(arguments[0])));                            \
    }

AS_TERM(rint_term, TERM_RINT)
AS_TERM(floor_term, TERM_FLOOR)
AS_TERM(ceil_term, TERM_CEIL)
AS_TERM(bit_count_term, TERM_BIT_COUNT)
AS_TERM(leading_zeros_term, TERM_LEADING_ZEROS)
AS_TERM(trailing_zeros_term, TERM_TRAILING_ZEROS)

NATIVE(fma_term) {
    PrimitiveType type = result_type(vm);
    Term *operands[3];
    for (size_t i = 0; i < COUNT_OF(operands); i++)
        operands[i] = value_term(value_at(arguments + (i << type_is_wide(type)), type_letter(type)), type);
    return term_value(term_fma(type, operands[0], operands[1], operands[2]));
}

// clang-format off
#define TERM(name, function) {name, NULL, function, NATIVE_IF_SYMBOLIC}
#define ROOT {"sqrt", NULL, square_root, NATIVE_SYMBOLIC}
#define BIT_COUNTS TERM("bitCount", bit_count_term), TERM("numberOfLeadingZeros", leading_zeros_term), \
    TERM("numberOfTrailingZeros", trailing_zeros_term)
#define STRICT(name) {#name, NULL, strict}
#define FAST(name) {#name, NULL, fast_##name}
// clang-format on

const NativeClass math_natives[] = {
    NATIVES("java/lang/StrictMath", ROOT, TERM("rint", rint_term), TERM("floor", floor_term), TERM("ceil", ceil_term),
            STRICT(sin), STRICT(cos), STRICT(tan), STRICT(asin), STRICT(acos), STRICT(atan), STRICT(log), STRICT(log10),
            STRICT(sinh), STRICT(cosh), STRICT(tanh), STRICT(expm1), STRICT(log1p), STRICT(atan2),
            STRICT(IEEEremainder), STRICT(pow), STRICT(exp), STRICT(cbrt), STRICT(hypot)),
    NATIVES("java/lang/Math", ROOT, TERM("fma", fma_term), FAST(sin), FAST(cos), FAST(tan), FAST(exp), FAST(log),
            FAST(log10), FAST(pow)),
    NATIVES("java/lang/Integer", BIT_COUNTS),
    NATIVES("java/lang/Long", BIT_COUNTS),
    {0}};
