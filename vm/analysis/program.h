/* What the files of the analysis share: the program's classes and methods, and what is noted about them on the way.
 * Everything lives in the graph's arena. Fields are told apart by their declaration, not by their object. */
#pragma once

#include <muli/analysis.h>

#include "base/map.h"
#include "vm/analysis/graph.h"
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"

struct MuliAnalysisClass {
    ClassFile *file;
    const char *source;
};

typedef struct Program Program;
typedef struct Type Type;
typedef struct Procedure Procedure;

typedef struct Link {
    struct Link *next;
    void *item;
} Link;

typedef struct FieldState {
    Node node;
    bool is_free;
} FieldState;

struct Type {
    const ClassFile *file;
    const char *source;
    Type *super; /* NULL if that is a library class */
    Link *subtypes;
    FieldState *fields;
    Procedure *procedures;
    Node instances; /* holds its actor, if library code can call it */
    bool has_instances;
    bool has_library_role; /* it extends a library class or implements an interface through which it can be called */
    uint32_t visit;
};

/* How a method can be reached. */
enum {
    IN_SEARCH = 1,
    IN_MAIN = 2,        /* from a main method, with no search running */
    IN_INITIALISER = 4, /* from a class's initialiser, which may run inside a search or outside */
    IN_MERGE = 16,      /* from the lambda of Muli.merge or Muli.require */
    UNMERGED = 32,      /* in some other way, so that it makes choices */
    USES_FREE = 8,      /* this one spreads to callers: it declares a free variable or reads a free field */
};

/* A method; or, without `info`, the choice among the methods that a virtual call may run. */
struct Procedure {
    Type *type;
    const MethodInfo *info;
    Node *parameters; /* the receiver first */
    uint32_t parameter_count;
    Node result;
    Link *callees, *callers, *fields_read;
    Link *merged; /* what its merges call, which is not among the callees */
    uint32_t visit;
    bool throws; /* anything but Muli.fail() */
    unsigned flags;
    bool is_launched;
    bool is_derived; /* javac wrote it, for a record */
};

typedef VECTOR(Procedure *) Procedures;

typedef struct Variable {
    const char *name;
    const Procedure *declarer; /* NULL for a free field of the original implementation */
} Variable;

/* An instruction at which a choice arises if `operand` holds a variable. */
typedef struct Candidate {
    Procedure *procedure;
    uint32_t pc;
    Node operand;
    MuliChoiceKind kind;
    uint32_t alternatives;
} Candidate;

/* One assignment of a local variable. */
typedef struct Definition {
    Procedure *procedure;
    const LocalVariable *local;
    Node value;
    bool is_free;
} Definition;

/* An instruction that calls. What library code does in that call is counted as happening here. */
typedef struct CallSite {
    Program *program;
    Procedure *procedure;
    uint32_t pc;
    Node choices;       /* what library code branches on; made on first use */
    bool starts_search; /* then what it calls runs in that search */
    bool merges;        /* or in that merge */
    Link *regions;      /* and these are those procedures */
} CallSite;

/* A call, from an instruction or through a lambda. */
typedef struct Call {
    CallSite *site;
    uint8_t opcode; /* one of the four `invoke`s */
    const char *owner, *name, *descriptor;
    Node *arguments; /* the receiver first */
    uint32_t argument_count;
    Node result;
    Node choices; /* where its choices go if not to the site: a stream's steps only run later */
    bool is_modelled;
} Call;

/* What a TOKEN_ACTOR stands for. */
typedef struct Actor {
    Type *type; /* the class; or NULL, and the rest describes a lambda */
    const char *method_name;
    const Constant *implementation;
    Node *captures;
    uint32_t capture_count;
} Actor;

/* A lambda's body, and the method in which it stands. */
typedef struct Creation {
    Procedure *creator, *body;
} Creation;

typedef struct Merge {
    CallSite *site;
    Node branches;   /* the variables that its code tests */
    Node exceptions; /* those on which it depends whether that throws */
} Merge;

struct Program {
    Graph graph;
    Map types_by_name, dispatchers, applications, shared_invocations, behaviours, merged_flows;
    VECTOR(Type *) types, walk;
    Procedures procedures;
    VECTOR(Variable) variables;
    VECTOR(Candidate) candidates;
    VECTOR(Definition) definitions;
    VECTOR(CallSite *) searches;
    VECTOR(Merge) merges;
    VECTOR(Creation) lambdas;
    VECTOR(Call *) library_calls; /* that wait to be modelled */
    uint32_t visits;
    bool has_free_references; /* only then is the graph asked for their parts */
};

#define PROGRAM_NEW(program, Type, count)                                                                              \
    (graph_spend(&(program)->graph, sizeof(Type) * (size_t)(count) / 4),                                               \
     ARENA_ARRAY(&(program)->graph.arena, Type, count))

void program_start(Program *program, const MuliAnalysisInput *input);
void program_free(Program *program);
void link_add(Program *program, Link **list, void *item);
/* Which tokens a value of this type can hold. */
unsigned accepted_by(const char *descriptor);
unsigned accepted_by_class(const char *name);
/* A node with a new free variable. */
Node program_declare(Program *program, Procedure *declarer, const char *name);
/* A node with a new free reference of any type: a variable, and an object that holds that and itself. */
Node program_declare_reference(Program *program, Procedure *declarer, const char *name);
/* What the fields, the length and the class of these objects depend on because they are free. */
Node program_free_parts(Program *program, Node objects);
/* These search the class and its supertypes, and give NULL where that leads to library code. */
FieldState *program_field(Program *program, const Constant *field);
Procedure *program_method(Program *program, Type *type, const char *name, const char *descriptor);
/* The first class at or above this one that is not the program's. */
const char *program_library_class(const Program *program, const char *name);
void procedure_start(Program *program, Procedure *procedure, const char *descriptor, bool has_receiver);
