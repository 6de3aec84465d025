/* The names of one file and what they stand for, as javac found them. Edits shift the index, so that it stays of use
 * while the next compilation runs. */
#pragma once

#include "lsp/language/documents/text.h"

/* A kind of element, and what LSP calls it in its three vocabularies. */
typedef struct SymbolKind {
    const char *name; /* javac's ElementKind, in lower case */
    int symbol_kind;  /* 0 if it belongs in no outline */
    int completion_kind;
    const char *token_type;
    bool is_type;
    int older_symbol_kind, older_completion_kind; /* for a client that knows only those of the first LSP */
} SymbolKind;

const SymbolKind *symbol_kind_named(const char *name);

enum { NO_SYMBOL = -1 };

typedef struct Symbol {
    const SymbolKind *kind;
    char *name, *signature;
    char *key;     /* the same in every file; NULL for a local */
    char *file;    /* that declares it; NULL in a library */
    char *owner;   /* its class or package, or NULL */
    char *comment; /* only in the file that declares it, as are the next three */
    bool is_declared;
    Span name_span, extent;
    int parent;
    VECTOR(int) related; /* the methods that it overrides in this file's classes, or a constructor's class */
    bool is_static, is_final, is_deprecated;
    bool is_private;  /* no other file can name it */
    bool is_callable; /* a declared method or constructor with a body, which needs no other class to be called */
} Symbol;

/* ROLE_IMPORT_SEVERAL is a static import of a name that several members have. Its symbol is one of them. */
typedef enum Role { ROLE_READ, ROLE_WRITE, ROLE_DECLARE, ROLE_IMPORT_SEVERAL } Role;

typedef struct Occurrence {
    Span span;
    int symbol;
    Role role;
} Occurrence;

/* A call of Muli that starts a search. */
typedef struct SearchCall {
    Span extent;
    uint32_t name_end;
} SearchCall;

/* An `if` that only fails, and the call of Muli.require that can replace it. */
typedef struct Guard {
    Span extent;
    char *replacement;
} Guard;

/* A type in a free declaration that needs a concrete class of the program. */
typedef struct NeededType {
    Span variable;
    char *name;
    bool is_jdk;
} NeededType;

typedef struct Index {
    VECTOR(Symbol) symbols;
    VECTOR(Occurrence) occurrences; /* in the order of the text */
    VECTOR(SearchCall) calls;
    VECTOR(Guard) guards;
    VECTOR(NeededType) needed;
    json_t *supplied; /* the names of the supertypes of its concrete classes */
    VECTOR(char *) used_files;
} Index;

/* For each UTF-16 offset in the text that javac saw, the byte offset in the user's. */
typedef VECTOR(uint32_t) OffsetMap;

/* Reads the first two numbers of a JSON array. */
Span offset_map_span(const OffsetMap *map, const json_t *pair);

/* Names that the rewriter made up take no room in the user's text, and are left out. */
void index_read(Index *index, const json_t *data, const OffsetMap *map);
void index_shift(Index *index, Span edit, uint32_t length);
void index_free(Index *index);

const Occurrence *index_occurrence_at(const Index *index, uint32_t offset);
const Symbol *index_declaration(const Index *index, const char *key);
bool index_uses(const Index *index, const char *file);
/* Whether something in this part of the text is a member of Muli's API. */
bool index_names_muli(const Index *index, Span span);

static inline const Symbol *index_symbol_of(const Index *index, const Occurrence *occurrence) {
    return &index->symbols.items[occurrence->symbol];
}

bool symbol_is(const Symbol *symbol, const char *kind);
