#include "vm/cases/inputs/recipes.h"

#include "vm/cases/writing/names.h"
#include "vm/classfile/descriptor.h"

typedef struct Maker {
    const char *types;  /* the simple names of those that it serves */
    const char *owner;  /* after `java/` */
    const char *member; /* a field's name, or how a method's name and descriptor begin */
} Maker;

static const Maker RECIPES[] = {
    {"StringReader Reader Readable", "io/StringReader", "<init>(Ljava/lang/String;)"},
    {"BufferedReader", "io/BufferedReader", "<init>(Ljava/io/Reader;)"},
    {"ByteArrayInputStream InputStream", "io/ByteArrayInputStream", "<init>([B)"},
    {"DataInputStream DataInput", "io/DataInputStream", "<init>(Ljava/io/InputStream;)"},
    {"StringWriter Writer", "io/StringWriter", "<init>()"},
    {"PrintWriter", "io/PrintWriter", "<init>(Ljava/io/Writer;)"},
    {"ByteArrayOutputStream OutputStream", "io/ByteArrayOutputStream", "<init>()"},
    {"DataOutputStream DataOutput", "io/DataOutputStream", "<init>(Ljava/io/OutputStream;)"},
    {"PrintStream", "io/PrintStream", "<init>(Ljava/io/OutputStream;)"},
    {"Scanner", "util/Scanner", "<init>(Ljava/lang/String;)"},
    {"StringBuilder Appendable", "lang/StringBuilder", "<init>(Ljava/lang/String;)"},
    {"StringBuffer", "lang/StringBuffer", "<init>(Ljava/lang/String;)"},
    {"RuntimeException Throwable Exception", "lang/RuntimeException", "<init>(Ljava/lang/String;)"},
    {"ArrayDeque Deque Queue", "util/ArrayDeque", "<init>(Ljava/util/Collection;)"},
    {"LinkedList", "util/LinkedList", "<init>(Ljava/util/Collection;)"},
    {"PriorityQueue", "util/PriorityQueue", "<init>(Ljava/util/Collection;)"},
    {"LinkedHashSet", "util/LinkedHashSet", "<init>(Ljava/util/Collection;)"},
    {"Vector", "util/Vector", "<init>(Ljava/util/Collection;)"},
    {"TreeSet SortedSet NavigableSet", "util/TreeSet", "<init>(Ljava/util/Collection;)"},
    {"LinkedBlockingQueue BlockingQueue", "util/concurrent/LinkedBlockingQueue", "<init>(Ljava/util/Collection;)"},
    {"LinkedHashMap", "util/LinkedHashMap", "<init>(Ljava/util/Map;)"},
    {"TreeMap SortedMap NavigableMap", "util/TreeMap", "<init>(Ljava/util/Map;)"},
    {"ConcurrentHashMap ConcurrentMap", "util/concurrent/ConcurrentHashMap", "<init>(Ljava/util/Map;)"},
    {"SimpleEntry Entry", "util/AbstractMap$SimpleEntry", "<init>(Ljava/lang/Object;Ljava/lang/Object;)"},
    {"Iterator", "util/List", "iterator()"},
    {"ListIterator", "util/List", "listIterator()"},
    {"Stream", "util/Collection", "stream()"},
    {"IntStream", "util/Arrays", "stream([I)"},
    {"LongStream", "util/Arrays", "stream([J)"},
    {"DoubleStream", "util/Arrays", "stream([D)"},
    {"Enumeration", "util/Collections", "enumeration("},
    {"CompletableFuture Future CompletionStage", "util/concurrent/CompletableFuture", "completedFuture("},
    {"BitSet", "util/BitSet", "valueOf([J)"},
    {"Random", "util/Random", "<init>(J)"},
    {"UUID", "util/UUID", "<init>(JJ)"},
    {"Date", "util/Date", "<init>(J)"},
    {"Locale", "util/Locale", "ROOT"},
    {"Locale", "util/Locale", "US"},
    {"Locale", "util/Locale", "GERMANY"},
    {"Locale", "util/Locale", "<init>(Ljava/lang/String;)"},
    {"Pattern", "util/regex/Pattern", "compile(Ljava/lang/String;)"},
    {"BigInteger", "math/BigInteger", "valueOf(J)"},
    {"BigDecimal", "math/BigDecimal", "valueOf(J)"},
    {"BigDecimal", "math/BigDecimal", "valueOf(JI)"},
    {"MathContext", "math/MathContext", "DECIMAL32"},
    {"MathContext", "math/MathContext", "UNLIMITED"},
    {"ByteBuffer", "nio/ByteBuffer", "wrap([B)"},
    {"ByteBuffer", "nio/ByteBuffer", "wrap([BII)"},
    {"ByteBuffer", "nio/ByteBuffer", "allocateDirect(I)"},
    {"CharBuffer", "nio/CharBuffer", "wrap([C)"},
    {"ByteOrder", "nio/ByteOrder", "BIG_ENDIAN"},
    {"ByteOrder", "nio/ByteOrder", "LITTLE_ENDIAN"},
    {"Charset", "nio/charset/StandardCharsets", "UTF_8"},
    {"Charset", "nio/charset/StandardCharsets", "ISO_8859_1"},
    {"Charset", "nio/charset/StandardCharsets", "UTF_16BE"},
    {"Duration TemporalAmount", "time/Duration", "ofSeconds(J)"},
    {"Duration TemporalAmount", "time/Duration", "ofMillis("},
    {"Enum", "time/DayOfWeek", "MONDAY"},
    {"Enum", "time/DayOfWeek", "SUNDAY"},
    {"Period", "time/Period", "of(III)"},
    {"Instant", "time/Instant", "ofEpochSecond(J)"},
    {"LocalDate Temporal TemporalAccessor", "time/LocalDate", "of(III)"},
    {"LocalTime", "time/LocalTime", "of(III)"},
    {"LocalDateTime", "time/LocalDateTime", "of(IIIII)"},
    {"YearMonth", "time/YearMonth", "of(II)"},
    {"Year", "time/Year", "of(I)"},
    {"ZoneOffset ZoneId", "time/ZoneOffset", "UTC"},
    {"ZoneOffset ZoneId", "time/ZoneOffset", "ofHours("},
    {"Clock", "time/Clock", "fixed("},
    {"ZonedDateTime", "time/ZonedDateTime", "of(Ljava/time/LocalDateTime;Ljava/time/ZoneId;)"},
    {"OffsetDateTime", "time/OffsetDateTime", "of(Ljava/time/LocalDateTime;Ljava/time/ZoneOffset;)"},
};

/* For a parameter of type Class. */
static const char *const LITERALS[] = {"java/lang/String",   "java/lang/Integer",   "java/lang/Object",
                                       "java/lang/Runnable", "java/time/DayOfWeek", "[I"};

static bool serves(const Maker *recipe, const Class *class) {
    bool is_common = strncmp(class->name, "java/", strlen("java/")) == 0 && !strstr(class->name, "/sql/");
    return is_common && strstr(gc_format(" %s ", recipe->types), gc_format(" %s ", class_simple_name(class)));
}

static bool is_class_class(const Class *class) {
    return strcmp(class->name, "java/lang/Class") == 0;
}

bool has_recipe(const Class *class) {
    for (size_t i = 0; class->origin == ORIGIN_JDK && i < COUNT_OF(RECIPES); i++) {
        if (serves(&RECIPES[i], class)) return true;
    }
    return is_class_class(class);
}

static Method *method_named(Class *owner, const char *start) {
    for (Method *method = owner->methods; method < owner->methods + owner->method_count; method++) {
        const char *whole = gc_format("%s%s", method->name, method->descriptor);
        if ((method->access & (ACC_PUBLIC | ACC_SYNTHETIC)) == ACC_PUBLIC && strncmp(whole, start, strlen(start)) == 0)
            return method;
    }
    return NULL;
}

static void add_recipe(Vm *vm, const Maker *recipe, Class *declared, Ways *ways) {
    Class *owner = class_find_quietly(vm, gc_format("java/%s", recipe->owner));
    if (!owner) return;
    Way way = {.maker = strchr(recipe->member, '(') ? method_named(owner, recipe->member) : NULL,
               .constant = class_field(owner, recipe->member, NULL)};
    if (!way.maker && !way.constant) return;
    bool constructs = *recipe->member == '<';
    const char *descriptor = way.maker ? descriptor_result(way.maker->descriptor) : way.constant->descriptor;
    Class *made = constructs ? owner : class_of_descriptor(vm, descriptor);
    if (!made || !class_is_subtype(made, declared)) return;
    way.text = constructs  ? gc_format("new %s(...)", class_simple_name(owner))
               : way.maker ? gc_format("%s.%s(...)", class_simple_name(owner), way.maker->name)
                           : gc_format("%s.%s", class_simple_name(owner), recipe->member);
    GC_PUSH(&way.classes, made);
    GC_PUSH(ways, way);
}

static void add_literal(Class *class, Class *literal, Ways *ways) {
    Way way = {.literal = literal, .text = gc_format("%s.class", class_simple_name(literal))};
    GC_PUSH(&way.classes, class);
    GC_PUSH(ways, way);
}

void add_recipes(Vm *vm, Class *class, Class *declared, Ways *ways) {
    for (size_t i = 0; class->origin == ORIGIN_JDK && i < COUNT_OF(RECIPES); i++) {
        if (serves(&RECIPES[i], class)) add_recipe(vm, &RECIPES[i], declared, ways);
    }
    if (!is_class_class(class)) return;
    for (size_t i = 0; i < COUNT_OF(LITERALS); i++) add_literal(class, class_find_quietly(vm, LITERALS[i]), ways);
    add_literal(class, class_primitive(vm, 'I'), ways);
    add_literal(class, vm->free->caller, ways);
}
