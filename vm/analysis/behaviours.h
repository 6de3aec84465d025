/* What the methods of the library do with symbolic values.
 *
 * A method that has no flags may branch on anything that its arguments reach, calls the functions that it is passed,
 * and returns any of their elements, or a new container of them. The flags take away from that or sharpen it. */
#pragma once

enum {
    IGNORED = 1 << 0,        /* it never looks at what it is passed, and returns nothing symbolic */
    QUIET = 1 << 1,          /* it only moves values, and does not branch on them */
    TESTS = 1 << 2,          /* it does branch on what its functions return */
    CONCRETE = 1 << 3,       /* its result is not symbolic, and holds nothing that is */
    POSITIONS = 1 << 4,      /* its `int` parameters are indexes or sizes: it branches on them, and keeps none */
    STORES = 1 << 5,         /* it puts values into its receiver, or if static into its first argument */
    KEYED = 1 << 6,          /* its first value is a key, and if static every second one; it branches only on keys */
    GIVES_KEYS = 1 << 7,     /* rather than values */
    GIVES_ENTRIES = 1 << 8,  /* an entry is taken for its map */
    VIEW = 1 << 9,           /* it returns its receiver, or if static its first argument, in another guise */
    MAPS = 1 << 10,          /* it gives only what its functions return */
    FLATTENS = 1 << 11,      /* and the elements of that */
    COLLECTS = 1 << 12,      /* it returns a container that is declared as Object */
    FILLS_LAST = 1 << 13,    /* it copies elements into its last array or collection, which it may return */
    REMOVES = 1 << 14,       /* QUIET unless it is passed an object to look for */
    HAS_KEYS = 1 << 15,      /* it may work on maps */
    ON_FUNCTION = 1 << 16,   /* its receiver is a function */
    ON_STREAM = 1 << 17,     /* its receiver is a stream, whose pending steps it takes over */
    CALLS_AT_ONCE = 1 << 18, /* its result does not keep the functions that it is passed */
    SPELLS = 1 << 19,        /* it makes text of all that it is passed, which costs no choice */
};

/* `owner` is a class's name, or an array's descriptor. */
unsigned library_behaviour(const char *owner, const char *name);
