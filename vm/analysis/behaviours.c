#include "vm/analysis/behaviours.h"

#include <fnmatch.h>
#include <stdbool.h>
#include <string.h>

#include "base/memory.h"

/* Both columns of the table are extended shell patterns. */
#define BOXES "java/lang/@(Integer|Long|Short|Byte|Character|Boolean|Float|Double|Number)"
#define BUILDERS "java/@(lang/@(StringBuilder|StringBuffer)|util/StringJoiner)"
#define OUTPUT "java/io/*@(Stream|Writer)"
#define SEQUENCES "java/util/@(List|ArrayList|LinkedList|Vector|Stack|Deque|ArrayDeque|*Iterator|Optional*)"
#define MAPS_AND_ENTRIES "java/util/*@(Map|Map$*|Hashtable)"
#define STREAMS "java/util/stream/*Stream"
#define COLLECTIONS "java/@(util/*@(List|Set|Map|Queue|Deque|Collection|Vector|Stack|Hashtable)|lang/Iterable)"

/* A method has the flags of all rows that match it. */
static const struct {
    const char *owner, *name;
    unsigned flags;
} rows[] = {
    {"*", "@(toString|deepToString)", SPELLS},
    {"*", "@(getClass|identityHashCode|ordinal|name|notify*|wait)", IGNORED},
    {"java/lang/@(Object|Record|Enum|*Exception|*Error|Throwable)", "<init>", IGNORED},
    {"de/wwu/muli/*", "*", IGNORED},
    {OUTPUT, "@(append|print|println|format|printf)", IGNORED},
    {OUTPUT, "*", CONCRETE},
    {"java/lang/String", "@(<init>|valueOf|copyValueOf|concat|join|format*)", SPELLS},
    {BUILDERS, "@(<init>|append|add)", SPELLS | STORES},
    {"java/lang/*Math", "@(sqrt|fma|rint|floor|ceil)", QUIET},
    {BOXES, "@(bitCount|numberOf*Zeros)", QUIET},
    /* The solver lacks these, so they branch over a few cases or else pin. */
    {"java/lang/*Math", "@(cbrt|pow|exp*|log*|?(a)@(sin|cos|tan)*|hypot)", CONCRETE},
    {"java/lang/String", "intern", CONCRETE},
    {"java/text/*Format", "format", CONCRETE},
    {"*", "@(<init>|add*|put*|set*|offer*|push|insert*|replace*|compute*|merge|accept|fill)", STORES},
    {"java/util/concurrent/atomic/*", "@(getAnd*|*AndGet|*ompareAnd*|lazySet|accumulate)", STORES},
    {"java/@(util/*|nio/*)", "@(size|length|*ndexOf|count|binarySearch|frequency|mismatch|search)", CONCRETE},
    {"java/lang/@(Integer|Long|Float|Double|Boolean)", "compare*", CONCRETE},
    {BOXES, "@(<init>|valueOf|*Value|sum)", QUIET},
    {"java/lang/@(Integer|Long|Short|Byte|Character)", "hashCode", QUIET},
    {"java/lang/Object", "clone", QUIET | VIEW},
    {"@([[]*|java/util/*)", "clone", QUIET | COLLECTS},
    {"java/lang/System", "arraycopy", QUIET | POSITIONS | FILLS_LAST},
    {"java/lang/ThreadLocal", "*", QUIET},
    {"java/util/Objects", "@(requireNonNull*|isNull|nonNull)", QUIET},
    {"java/util/concurrent/atomic/Atomic!(Boolean)", "@(<init>|get|set|*Value|getAnd@(Set|Add|*crement)|*AndGet)",
     QUIET},
    {"java/util/concurrent/atomic/Atomic*Array", "*", POSITIONS},

    {"java/util/Arrays", "*", POSITIONS},
    {"java/util/Arrays", "@(fill|copyOf*|stream|setAll)", QUIET},
    {"java/util/Arrays", "asList", QUIET | VIEW},
    {"java/util/Collections", "*", POSITIONS},
    {"java/util/Collections", "@(unmodifiable*|synchronized*)", QUIET | VIEW},
    {"java/util/Collections", "@(reverse|swap|shuffle|rotate|fill|nCopies|singletonList|empty*)", QUIET},
    {"java/util/Collections", "copy", QUIET | STORES},
    {"java/util/Collections", "singletonMap", KEYED},

    {COLLECTIONS, "*", POSITIONS},
    {COLLECTIONS, "@(size|isEmpty|clear|stream|parallelStream|forEach|toArray|peek*|element|values)", QUIET},
    {COLLECTIONS, "@(iterator|listIterator|descendingIterator|subList|reversed)", QUIET | VIEW},
    {"java/util/*", "@(toArray|drainTo)", FILLS_LAST},
    {COLLECTIONS, "removeIf", QUIET | TESTS},
    {SEQUENCES, "!(contains*|*ndexOf|remove*|retainAll|sort|equals|hashCode|search)", QUIET},
    {SEQUENCES, "remove@(First|Last)", QUIET},
    {SEQUENCES, "remove", REMOVES},
    {MAPS_AND_ENTRIES, "!(equals|hashCode|containsValue)", KEYED},
    {"java/util/*Map$*", "!(equals|hashCode)", QUIET},
    {"java/util/Map", "entry", QUIET},
    {MAPS_AND_ENTRIES, "@(*[kK]eySet|*Key|keys)", GIVES_KEYS},
    {MAPS_AND_ENTRIES, "@(*[kK]eySet|firstKey|lastKey)", QUIET},
    {MAPS_AND_ENTRIES, "entrySet", QUIET | GIVES_ENTRIES},

    {STREAMS, "@(of*|concat|empty|builder|boxed|as*Stream|peek|forEach*|to@(List|Array)|find*|count|reduce)", QUIET},
    {STREAMS, "@(iterator|parallel|sequential|unordered|limit|skip|generate|collect)", QUIET},
    {"java/util/stream/@(Int|Long)Stream", "sum", QUIET},
    {STREAMS, "@(limit|skip)", POSITIONS},
    {STREAMS, "collect", COLLECTS},
    {"java/util/@(stream/*Stream|Optional*)", "@(filter|*Match|*While|iterate)", QUIET | TESTS},
    {"java/util/@(stream/*Stream|Optional*)", "@(map|mapTo*)", QUIET | MAPS},
    {"java/util/@(stream/*Stream|Optional*)", "flatMap*", QUIET | MAPS | FLATTENS},
    {"java/util/stream/Collectors", "@(toList|toUnmodifiableList|joining|counting)", IGNORED},
    {"java/util/@(Comparator|function/*|stream/Collectors)", "!(compare|test)", QUIET},
    {"java/util/@(Comparator|function/*)", "*", ON_FUNCTION},
    {STREAMS, "*", ON_STREAM},
    {"java/util/@(stream/*Stream|Optional*)", "*", CALLS_AT_ONCE},
    {"java/util/Collections", "*Map", HAS_KEYS},
    {"java/util/*", "@(clone|collect)", HAS_KEYS},
    {MAPS_AND_ENTRIES, "*", HAS_KEYS},
};

unsigned library_behaviour(const char *owner, const char *name) {
    unsigned flags = 0;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (!fnmatch(rows[i].name, name, FNM_EXTMATCH) && !fnmatch(rows[i].owner, owner, FNM_EXTMATCH))
            flags |= rows[i].flags;
    return flags;
}
