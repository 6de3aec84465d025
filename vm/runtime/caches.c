/* The fields in which the class library keeps what it has worked out from an object's other fields. */
#include "vm/runtime/identity.h"

typedef struct Caches {
    const char *owners; /* how the declaring class's name begins */
    const char *names;  /* each between spaces */
} Caches;

static const Caches caches[] = {
    {"", " hash hashCode hashCodeValue hashIsZero toStringCache "},
    {"java/util/", " keySet values entrySet navigableKeySet descendingMap keySetView valuesView entrySetView "
                   "navigableKeySetView descendingMapView reverseMap languageTag namedGroups "},
    {"java/math/BigInteger",
     " magBitLengthPlusOne bitCountPlusOne bitLengthPlusOne lowestSetBitPlusTwo firstNonzeroIntNumPlusTwo "
     "numberOfTrailingZeroIntsPlusTwo "},
    {"java/math/BigDecimal", " precision stringCache "},
    {"java/io/File", " filePath status "},
    {"sun/nio/fs/UnixPath", " stringValue offsets "},
    {"java/net/URI", " string schemeSpecificPart decodedUserInfo decodedAuthority decodedPath decodedQuery "
                     "decodedFragment decodedSchemeSpecificPart "},
    {"java/nio/charset/Charset", " aliasSet "},
    {"java/time/zone/ZoneRules", " lastRulesCache "},
    {"java/time/ZoneOffset", " rules "},
    {"java/lang/reflect/", " methodAccessor constructorAccessor fieldAccessor overrideFieldAccessor genericInfo "
                           "declaredAnnotations accessCheckCache parameters parameterData hasRealParameterData "},
    {"java/lang/ref/SoftReference", " timestamp "},
};

static bool is_listed(const char *names, const char *name) {
    size_t length = strlen(name);
    for (const char *found = names; (found = strstr(found + 1, name));) {
        if (found[-1] == ' ' && found[length] == ' ') return true;
    }
    return false;
}

bool field_is_cache(const Field *field) {
    if (field->owner->origin != ORIGIN_JDK || field->access & ACC_STATIC) return false;
    if (field->access & ACC_FINAL && !strstr(field->name, "Cache")) return false;
    for (const Caches *each = caches; each < caches + COUNT_OF(caches); each++) {
        if (strncmp(field->owner->name, each->owners, strlen(each->owners)) == 0 && is_listed(each->names, field->name))
            return true;
    }
    return false;
}
