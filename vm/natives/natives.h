/* What the files of this folder share. Each has the natives of a package or a class in a table.
 *
 * An entry with a NULL descriptor serves every overload, and so both the old and the new signature of a method that
 * changed between JDK releases. An entry also replaces a method that has bytecode. */
#pragma once

#include "vm/classfile/descriptor.h"
#include "vm/runtime/native.h"

/* Both kinds of list end with {0}. */
typedef struct NativeClass {
    const char *name;
    const NativeEntry *entries;
} NativeClass;

#define NATIVES(class_name, ...)                                                                                       \
    {                                                                                                                  \
        class_name, (const NativeEntry[]) {                                                                            \
            __VA_ARGS__, {                                                                                             \
                0                                                                                                      \
            }                                                                                                          \
        }                                                                                                              \
    }

/* Defines a native. Few use both parameters. */
#define NATIVE(name) static Value name(__attribute__((unused)) Vm *vm, __attribute__((unused)) Slot *arguments)

extern const NativeClass annotation_natives[], array_natives[], boot_natives[], channel_natives[], checksum_natives[],
    class_natives[], compression_natives[], confined_natives[], io_natives[], loader_natives[], math_natives[],
    metadata_natives[], nio_natives[], number_natives[], object_natives[], proxy_natives[], reflection_natives[],
    resource_natives[], thread_natives[], throwable_natives[], unsafe_natives[], walker_natives[];

typedef struct Mapping {
    void *start;
    size_t size;
} Mapping;

/* The state of the natives, in Vm.library_data. */
typedef struct LibraryState {
    Object *thread, *module, *loader, *out, *err;
    int64_t next_thread_id;
    uint64_t has_permit;    /* of LockSupport; trailed */
    Class *frame_class;     /* of StackWalker */
    Method *index_words[2]; /* give the parts of a message */
    const Field *builder_count, *string_hash;
    Map tables;                       /* of functions of a character */
    Method *tabulator;                /* makes those */
    const void *folding, *casings[2]; /* more of them, for ignoring and for converting case */
    VECTOR(Class *) proxies;
    VECTOR(Mapping) mappings; /* of files */
    Object *scoped_values;    /* ScopedValue's cache; trailed */
    VECTOR(void *) blocks;    /* of Unsafe.allocateMemory */
    VECTOR(int) files;        /* the descriptors that the program has open */
} LibraryState;

static inline LibraryState *library_state(const Vm *vm) {
    return vm->library_data;
}

/* Gives nothing, false, zero or null. */
Value native_nothing(Vm *vm, Slot *arguments);
Value native_true(Vm *vm, Slot *arguments);

/* Gives its first argument, as it is. */
Value native_identity(Vm *vm, Slot *arguments);

Value library_boot(Vm *vm, Slot *arguments);
Value library_shut_down(Vm *vm, Slot *arguments);
Value library_report_uncaught(Vm *vm, Slot *arguments);
void library_release(Vm *vm);
void library_close_files(Vm *vm);

/* The accessors of Unsafe, which are too many and too regular for a table. */
const NativeEntry *unsafe_find_accessor(const Method *method);

/* A JDK class that is loaded and initialised, or NULL after signalling. */
Class *library_class(Vm *vm, const char *name);

/* Calls a method that is known to exist: a static one or a constructor of a JDK class, or a virtual one. */
Value call_static(Vm *vm, const char *class_name, const char *name, const char *descriptor, const Slot *arguments,
                  Native then);
Value call_virtual(Vm *vm, const char *name, const char *descriptor, const Slot *arguments, Native then);

/* Makes an instance, with arguments[0] as room for it, and gives it as the result of the native. */
Value construct(Vm *vm, const char *class_name, const char *descriptor, Slot *arguments);
Value construct_instance(Vm *vm, Method *constructor, Slot *arguments, Native caught);

/* An instance without a constructor that counts as older than every search. */
Object *lasting_object(Vm *vm, Class *class);

/* Sets the field if this release of the JDK has it. */
void object_set_if_present(Vm *vm, Object *object, const char *name, Value value);

Value static_get(const Class *class, const char *name);

/* NULL after signalling. */
Array *reference_array(Vm *vm, const char *component, size_t count, void *const *elements);
Array *byte_array(Vm *vm, const void *bytes, size_t length);

/* The generic signature among these attributes, as a string or null. */
Value signature_of(Vm *vm, const Class *class, Attributes attributes);

/* As throw_lacking(), with an UnsupportedOperationException. */
Value throw_unsupported(Vm *vm, const char *what);

/* False, after throwing, while a debugger evaluates an expression: what it did to a file could not be undone. */
bool may_touch_world(Vm *vm);

/* False after throwing, unless the array is there and has these elements. */
bool check_range(Vm *vm, const Array *array, int32_t index, int32_t count);

/* The value as reflection gives it: a primitive in its box. */
Value value_boxed(Vm *vm, Value value, char letter);

/* Unboxes and widens as reflection does. False after throwing IllegalArgumentException. */
bool value_convert(Vm *vm, Value *value, char letter, Class *to);

/* The memory that Unsafe's pair of an array, or null, and an offset names. */
uint8_t *unsafe_address(const Slot *pair);

/* The eight bytes at that offset of an array, or at that address, as a long that may be symbolic. */
Value unsafe_load_word(Vm *vm, Object *base, int64_t offset);

/* The member that a java.lang.reflect.Field, Method or Constructor stands for. */
Field *reflected_field(const Object *field);
Method *reflected_method(const Object *method);

/* And back. `kind` is the initialised class Method or Constructor. */
Object *method_object(Vm *vm, Class *kind, const Method *method);

enum { MOST_ARGUMENT_SLOTS = 256 };

/* Unboxes an Object[], which may be null, into the method's parameters. False after throwing. */
bool convert_arguments(Vm *vm, const Method *method, const Array *given, Slot *slots);

/* A Class[]; nothing if one of the classes is NULL. */
Value mirrors_value(Vm *vm, Class *const *classes, size_t count);

/* The same for an attribute that is a count and that many classes. A NULL attribute lists none. */
Value listed_classes(Vm *vm, const Class *class, const Attribute *list);

bool are_nest_mates(const Class *one, const Class *other);

/* The class whose code runs that many frames below the native. */
Class *caller_class(const Vm *vm, int skipped);

/* Gives a member of java.lang.reflect the annotations among these attributes. */
void member_annotate(Vm *vm, Object *member, Attributes attributes);

/* Those of a record's component; none if the Record attribute is damaged. */
Attributes component_attributes(const Class *class, const char *name);

/* Appends the first file of that name of the JDK or the class path. False if there is none. */
bool read_resource(Vm *vm, const char *name, Buffer *out);

/* Fills a StackTraceElement. */
void describe_frame(Vm *vm, Object *element, const BacktraceEntry *entry);

/* The descriptor in a java.io.FileDescriptor, and keeping track of those that the program opens. */
int descriptor_of(const Object *file_descriptor);
int descriptor_opened(Vm *vm, int descriptor);
int descriptor_close(Vm *vm, int descriptor);

/* read(2) and write(2), with the standard streams going through the host. */
ptrdiff_t descriptor_read(Vm *vm, int descriptor, void *bytes, size_t capacity);
ptrdiff_t descriptor_write(Vm *vm, int descriptor, const void *bytes, size_t length);

/* Throws an IOException for errno. */
Value throw_io(Vm *vm);
