#include "vm/classfile/classpath.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/map.h"
#include "base/unicode.h"
#include "base/vector.h"
#include "vm/classfile/bytes.h"
#include "vm/classfile/image.h"
#include "vm/classfile/jar.h"

/* Java N writes class files of version N + 44. */
enum { VERSION_OF_RELEASE_ZERO = 44 };

/* A directory unless it has a jar or an image. */
typedef struct Root {
    char *path;
    Jar *jar;
    Image *image;
} Root;

struct ClassPath {
    VECTOR(Root) roots;
    Map known; /* the device and inode of each root, since manifests may name each other */
    ClassPath *parent;
    Map ancestries; /* by class name; one without a superclass stands for a class that is missing */
    unsigned release;
};

typedef VECTOR(char *) Paths;

ClassPath *classpath_new(void) {
    return memory_allocate(sizeof(ClassPath));
}

void classpath_free(ClassPath *path) {
    if (!path) return;
    VECTOR_EACH (root, &path->roots) {
        jar_close(root->jar);
        image_close(root->image);
        free(root->path);
    }
    VECTOR_FREE(&path->roots);
    map_free(&path->known, NULL);
    map_free(&path->ancestries, free);
    free(path);
}

/* A manifest names other roots by URLs, relative to its jar. */
static char *resolve_url(const char *jar_file, const char *url) {
    Buffer file = {0};
    if (!strncmp(url, "file:", strlen("file:"))) url += strlen("file:");
    const char *slash = strrchr(jar_file, '/');
    if (*url != '/' && slash) buffer_append(&file, jar_file, (size_t)(slash + 1 - jar_file));
    for (; *url; url++) {
        bool is_escape = *url == '%' && isxdigit((uint8_t)url[1]) && isxdigit((uint8_t)url[2]);
        buffer_add_char(&file, (char)(is_escape ? strtol((char[]){url[1], url[2], '\0'}, NULL, 16) : *url));
        if (is_escape) url += 2;
    }
    return buffer_take(&file);
}

/* Pushes the last first, so that they are popped in order. As in Java, those that do not exist are left out. */
static void push_manifest_roots(const Jar *jar, const char *jar_file, Paths *pending) {
    char *urls = jar_manifest_value(jar, "Class-Path");
    for (size_t end = urls ? strlen(urls) : 0; end > 0;) {
        urls[end] = '\0';
        const char *space = memrchr(urls, ' ', end);
        const char *url = space ? space + 1 : urls;
        end = space ? (size_t)(space - urls) : 0;
        char *file = resolve_url(jar_file, url);
        if (*url && access(file, F_OK) == 0)
            VECTOR_PUSH(pending, file);
        else
            free(file);
    }
    free(urls);
}

static int is_jar_entry(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot && !strcasecmp(dot, ".jar");
}

static void push_jars_in(const char *wildcard, Paths *pending) {
    char *directory = string_format("%.*s.", (int)strlen(wildcard) - 1, wildcard);
    struct dirent **entries = NULL;
    for (int i = scandir(directory, &entries, is_jar_entry, alphasort); i-- > 0;) {
        VECTOR_PUSH(pending, string_format("%.*s%s", (int)strlen(wildcard) - 1, wildcard, entries[i]->d_name));
        free(entries[i]);
    }
    free((void *)entries);
    free(directory);
}

static bool add_root(ClassPath *path, const char *file, Paths *pending, char **error) {
    struct stat status;
    if (stat(file, &status) != 0) {
        *error = string_format("cannot read %s on the class path: %s", file, strerror(errno));
        return false;
    }
    uint64_t identity[] = {status.st_dev, status.st_ino};
    if (map_get_bytes(&path->known, identity, sizeof identity)) return true;
    Jar *jar = NULL;
    if (!S_ISDIR(status.st_mode)) {
        jar = jar_open(file, error);
        if (!jar) return false;
        char *real = realpath(file, NULL);
        push_manifest_roots(jar, real ? real : file, pending);
        free(real);
    }
    map_put_bytes(&path->known, identity, sizeof identity, path);
    VECTOR_PUSH(&path->roots, (Root){string_copy(file), jar});
    return true;
}

bool classpath_add(ClassPath *path, const char *directory_or_jar, char **error) {
    Paths pending = {0};
    const char *slash = strrchr(directory_or_jar, '/');
    if (!strcmp(slash ? slash + 1 : directory_or_jar, "*"))
        push_jars_in(directory_or_jar, &pending);
    else
        VECTOR_PUSH(&pending, string_copy(*directory_or_jar ? directory_or_jar : "."));
    bool added = true;
    while (pending.count) {
        char *file = VECTOR_POP(&pending);
        added = added && add_root(path, file, &pending, error);
        free(file);
    }
    VECTOR_FREE(&pending);
    return added;
}

bool classpath_add_jdk(ClassPath *path, const char *jdk_home, char **error) {
    char *file = string_format("%s/lib/modules", jdk_home);
    Image *image = image_open(file, error);
    const uint8_t *bytes = NULL;
    size_t length = 0;
    Lookup lookup = image ? image_find(image, "java/lang/Object.class", &bytes, &length, error) : LOOKUP_DAMAGED;
    if (lookup == LOOKUP_FOUND && length >= 8 && big_u16(bytes + 6) > VERSION_OF_RELEASE_ZERO) {
        path->release = big_u16(bytes + 6) - VERSION_OF_RELEASE_ZERO;
        VECTOR_PUSH(&path->roots, (Root){file, .image = image});
        return true;
    }
    if (lookup != LOOKUP_DAMAGED) *error = string_format("%s has no usable java.base; choose another JDK", file);
    image_close(image);
    free(file);
    return false;
}

void classpath_set_parent(ClassPath *path, ClassPath *parent) {
    path->parent = parent;
}

unsigned classpath_release(const ClassPath *path) {
    while (!path->release && path->parent) path = path->parent;
    return path->release;
}

/* Returns what went wrong, or NULL. */
static const char *append_contents(const char *file, size_t size, Buffer *out) {
    if (size > CLASSPATH_FILE_LIMIT) return "it is larger than the limit for a file on the class path";
    int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return strerror(errno);
    char *bytes = memory_allocate(size + 1);
    ssize_t length = read(descriptor, bytes, size);
    const char *problem = length < 0 ? strerror(errno) : NULL;
    if (length >= 0) buffer_append(out, bytes, (size_t)length);
    free(bytes);
    close(descriptor);
    return problem;
}

static Lookup read_from_directory(const char *directory, const char *name, Buffer *out, char **error) {
    if (!strncmp(name, "../", 3) || strstr(name, "/../")) return LOOKUP_MISSING;
    char *file = string_format("%s/%s", directory, name);
    struct stat status;
    Lookup lookup = LOOKUP_MISSING;
    if (stat(file, &status) == 0 && S_ISREG(status.st_mode)) {
        const char *problem = append_contents(file, (size_t)status.st_size, out);
        if (problem) *error = string_format("cannot read %s: %s", file, problem);
        lookup = problem ? LOOKUP_DAMAGED : LOOKUP_FOUND;
    }
    free(file);
    return lookup;
}

/* A file that was found. Its bytes lie in the image of `root`, or else at the end of the caller's buffer. */
typedef struct Found {
    const Root *root;
    const uint8_t *bytes;
    size_t length;
    ClassFile *file; /* once it is parsed */
} Found;

static Lookup find_file(ClassPath *path, const char *name, Buffer *out, Found *found, char **error) {
    VECTOR_EACH (root, &path->roots) {
        Lookup lookup = root->image ? image_find(root->image, name, &found->bytes, &found->length, error)
                        : root->jar ? jar_read(root->jar, name, classpath_release(path), out, error)
                                    : read_from_directory(root->path, name, out, error);
        found->root = root;
        if (lookup != LOOKUP_MISSING) return lookup;
    }
    return LOOKUP_MISSING;
}

static bool directory_has(const char *directory, const char *name) {
    char *file = string_format("%s/%s", directory, name);
    bool exists = access(file, F_OK) == 0;
    free(file);
    return exists;
}

/* A damaged file counts, so that reading it tells what is wrong. */
static bool jar_has(const ClassPath *path, Jar *jar, const char *name) {
    Buffer contents = {0};
    char *error = NULL;
    Lookup lookup = jar_read(jar, name, classpath_release(path), &contents, &error);
    buffer_free(&contents);
    free(error);
    return lookup != LOOKUP_MISSING;
}

bool classpath_next_holder(ClassPath *path, const char *name, Holder *holder) {
    while (holder->next_root < path->roots.count) {
        const Root *root = &path->roots.items[holder->next_root++];
        holder->kind = root->image ? HOLDER_MODULE : root->jar ? HOLDER_JAR : HOLDER_DIRECTORY;
        holder->name = root->image ? image_module(root->image, name) : root->path;
        if (root->image ? holder->name != NULL
            : root->jar ? jar_has(path, root->jar, name)
                        : directory_has(root->path, name))
            return true;
    }
    return false;
}

Lookup classpath_read(ClassPath *path, const char *name, Buffer *out, char **error) {
    Found found = {0};
    Lookup lookup = find_file(path, name, out, &found, error);
    if (lookup == LOOKUP_FOUND && found.root->image) buffer_append(out, found.bytes, found.length);
    return lookup;
}

/* Finds and parses a class, but does not verify it. A `problem` is a fault of its contents; an `error`, of the path. */
static Lookup parse_class(ClassPath *path, const char *class_name, Found *found, char **problem, char **error) {
    Buffer name = {0};
    Buffer bytes = {0};
    /* File names are UTF-8, which differs from a class file's own encoding beyond the basic plane. */
    utf8_append_valid(&name, class_name, strlen(class_name));
    buffer_add(&name, ".class");
    Lookup lookup = find_file(path, name.data, &bytes, found, error);
    if (lookup == LOOKUP_FOUND)
        found->file = found->root->image ? classfile_parse_trusted(found->bytes, found->length, problem)
                                         : classfile_parse((const uint8_t *)bytes.data, bytes.length, problem);
    buffer_free(&bytes);
    buffer_free(&name);
    return lookup;
}

static Ancestry *read_ancestry(ClassPath *path, const char *class_name) {
    Found found = {0};
    char *ignored = NULL; /* loading that class reports it */
    parse_class(path, class_name, &found, &ignored, &ignored);
    free(ignored);
    const char *super_name = found.file ? found.file->super_name : NULL;
    size_t size = super_name ? strlen(super_name) + 1 : 0;
    Ancestry *ancestry = memory_allocate(sizeof *ancestry + size);
    if (super_name) *ancestry = (Ancestry){memcpy(ancestry + 1, super_name, size), found.file->access & ACC_INTERFACE};
    classfile_free(found.file);
    map_put(&path->ancestries, class_name, ancestry);
    return ancestry;
}

static const Ancestry *find_ancestry(void *context, const char *class_name) {
    const Ancestry *outermost = NULL;
    for (ClassPath *path = context; path; path = path->parent) {
        const Ancestry *ancestry = map_get(&path->ancestries, class_name);
        if (!ancestry) ancestry = read_ancestry(path, class_name);
        if (ancestry->super_name) outermost = ancestry;
    }
    return outermost;
}

/* Returns a whole message, or NULL if the class is fit to run. Takes over `problem`. */
static char *check_class(ClassPath *path, const char *name, const Found *found, char *problem) {
    const ClassFile *file = found->file;
    const char *root = found->root->path;
    if (file && strcmp(file->name, name) != 0)
        return string_format("%s.class in %s holds the class %s; the class path must name the root of its package",
                             name, root, file->name);
    unsigned release = classpath_release(path);
    if (file && release && file->major_version > release + VERSION_OF_RELEASE_ZERO)
        return string_format("%s.class in %s was compiled for Java %d, but the JDK in use is %u; choose a newer JDK",
                             name, root, file->major_version - VERSION_OF_RELEASE_ZERO, release);
    if (file && (found->root->image || classfile_verify_in(file, &(Hierarchy){path, find_ancestry}, &problem)))
        return NULL;
    char *message = string_format("%s.class in %s is damaged: %s; compile it again", name, root, problem);
    free(problem);
    return message;
}

Lookup classpath_load(ClassPath *path, const char *class_name, LoadedClass *out, char **error) {
    Found found = {0};
    char *problem = NULL;
    Lookup lookup = parse_class(path, class_name, &found, &problem, error);
    if (lookup != LOOKUP_FOUND) return lookup;
    char *message = check_class(path, class_name, &found, problem);
    if (message) {
        classfile_free(found.file);
        *error = message;
        return LOOKUP_DAMAGED;
    }
    *out = (LoadedClass){found.file, found.root->image != NULL};
    return LOOKUP_FOUND;
}

typedef struct Listing {
    void (*visit)(void *context, const char *name);
    void *context;
} Listing;

static void list_file(void *context, const char *file) {
    const Listing *listing = context;
    const char *dot = strchr(file, '.');
    if (!dot || strcmp(dot, ".class") != 0 || strchr(file, '-')) return;
    char *name = string_copy_length(file, (size_t)(dot - file));
    listing->visit(listing->context, name);
    free(name);
}

/* The depth is bounded since links may form a ring. */
static void list_directory(const char *root, const char *package, unsigned depth, Listing *listing) {
    enum { DEEPEST_PACKAGE = 24 };
    char *folder = string_format("%s/%s", root, package);
    DIR *directory = depth < DEEPEST_PACKAGE ? opendir(folder) : NULL;
    for (const struct dirent *entry; directory && (entry = readdir(directory));) {
        bool may_be_package = !strpbrk(entry->d_name, ".-");
        char *name = string_format("%s%s%s", package, entry->d_name, may_be_package ? "/" : "");
        if (may_be_package)
            list_directory(root, name, depth + 1, listing);
        else
            list_file(listing, name);
        free(name);
    }
    if (directory) closedir(directory);
    free(folder);
}

void classpath_list_classes(const ClassPath *path, void (*visit)(void *context, const char *name), void *context) {
    Listing listing = {visit, context};
    VECTOR_EACH (root, &path->roots) {
        if (root->jar)
            jar_list(root->jar, list_file, &listing);
        else if (!root->image)
            list_directory(root->path, "", 0, &listing);
    }
}
