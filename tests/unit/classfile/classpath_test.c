/* Jars, directories and the module image of each installed JDK. The jars are the fuzzer's seeds. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "base/map.h"
#include "tests/unit/main.h"
#include "vm/classfile/image.h"

#define JARS "tests/fuzz/corpus/jar/"

static ClassPath *path;
static char *error;
static Buffer contents;
static glob_t images;

static void set_up(void) {
    path = classpath_new();
    ck_assert_msg(glob("/usr/lib/jvm/{java-[1-9][0-9]-,temurin-}*/lib/modules", GLOB_BRACE, NULL, &images) == 0,
                  "no JDK is installed");
}

static void tear_down(void) {
    classpath_free(path);
    globfree(&images);
    buffer_free(&contents);
    free(error);
    error = NULL;
}

static void add(const char *root) {
    ck_assert_msg(classpath_add(path, root, &error), "%s", error);
}

static ClassPath *open_jdk(const char *image) {
    char *home = string_copy_length(image, strlen(image) - strlen("/lib/modules"));
    ClassPath *jdk = classpath_new();
    ck_assert_msg(classpath_add_jdk(jdk, home, &error), "%s", error);
    free(home);
    return jdk;
}

static const char *read_text(const char *name) {
    buffer_truncate(&contents, 0);
    return classpath_read(path, name, &contents, &error) == LOOKUP_FOUND ? buffer_text(&contents) : NULL;
}

static const char *const plain_jars[] = {JARS "deflated.jar", JARS "stored.jar", JARS "zip64.jar", JARS "launcher.jar"};

START_TEST(reads_each_kind_of_jar) {
    add(plain_jars[_i]);
    ck_assert_pstr_eq(read_text("text.txt"), "base base base base");
    ck_assert_pstr_eq(read_text("empty"), "");
    ck_assert_pstr_eq(read_text("other.txt"), NULL);
    ck_assert_ptr_null(error);
}
END_TEST

START_TEST(a_multi_release_jar_follows_the_jdk) {
    add(JARS "releases.jar");
    ck_assert_pstr_eq(read_text("text.txt"), "base base base base");
    ClassPath *jdk = open_jdk(images.gl_pathv[0]);
    classpath_set_parent(path, jdk);
    ck_assert_pstr_eq(read_text("text.txt"), "11");
    classpath_free(jdk);
}
END_TEST

START_TEST(a_manifest_names_further_jars) {
    /* It names a missing jar, itself, and then stored.jar with an escape and across two lines. */
    add(JARS "class-path.jar");
    ck_assert_pstr_eq(read_text("text.txt"), "base base base base");
}
END_TEST

START_TEST(a_wildcard_names_all_jars_of_a_directory) {
    add(JARS "*");
    ck_assert_pstr_eq(read_text("empty"), "");
}
END_TEST

START_TEST(a_damaged_entry_is_named) {
    add(JARS "wrong-checksum.jar");
    ck_assert_int_eq(classpath_read(path, "text.txt", &contents, &error), LOOKUP_DAMAGED);
    ck_assert_ptr_nonnull(strstr(error, "text.txt in " JARS "wrong-checksum.jar is damaged"));
}
END_TEST

START_TEST(what_is_no_jar_is_refused) {
    ck_assert(!classpath_add(path, "meson.build", &error));
    ck_assert_ptr_nonnull(strstr(error, "meson.build is not a jar"));
}
END_TEST

START_TEST(a_directory_gives_only_what_lies_below_it) {
    add("tests/fuzz");
    ck_assert_ptr_nonnull(read_text("corpus/jar/stored.jar"));
    ck_assert_ptr_null(read_text("corpus"));
    ck_assert_ptr_null(read_text("../../meson.build"));
}
END_TEST

START_TEST(a_class_under_another_name_is_refused) {
    add("tests/fuzz/corpus");
    ck_assert_int_eq(classpath_load(path, "classfile/Flow", &(LoadedClass){0}, &error), LOOKUP_DAMAGED);
    ck_assert_ptr_nonnull(strstr(error, "holds the class Flow"));
}
END_TEST

typedef struct KnownClass {
    Ancestry ancestry;
    ClassFile *file;
} KnownClass;

static Map known;

static const Ancestry *find_in_jdk(void *jdk, const char *name) {
    KnownClass *class = map_get(&known, name);
    LoadedClass loaded;
    if (!class && classpath_load(jdk, name, &loaded, &error) == LOOKUP_FOUND) {
        class = memory_allocate(sizeof *class);
        *class = (KnownClass){{loaded.file->super_name, loaded.file->access & ACC_INTERFACE}, loaded.file};
        map_put(&known, name, class);
    }
    return class ? &class->ancestry : NULL;
}

static void forget_class(void *class) {
    classfile_free(((KnownClass *)class)->file);
    free(class);
}

static size_t verify_java_base(const char *file) {
    ClassPath *jdk = open_jdk(file);
    Image *image = image_open(file, &error);
    Buffer name = {0};
    size_t count = 0;
    for (uint32_t i = 0; i < image_entry_count(image); i++) {
        buffer_truncate(&name, 0);
        buffer_truncate(&contents, 0);
        if (strcmp(image_entry_name(image, i, &name), "java.base") != 0 || !strstr(name.data, ".class")) continue;
        ck_assert_int_eq(classpath_read(jdk, name.data, &contents, &error), LOOKUP_FOUND);
        ClassFile *class = classfile_parse((const uint8_t *)contents.data, contents.length, &error);
        ck_assert_msg(class && classfile_verify_in(class, &(Hierarchy){jdk, find_in_jdk}, &error), "%s: %s", name.data,
                      error);
        classfile_free(class);
        count++;
    }
    ck_assert_ptr_nonnull(find_in_jdk(jdk, "java/sql/Date"));
    ck_assert_ptr_null(find_in_jdk(jdk, "java/lang/Nothing"));
    map_free(&known, forget_class);
    buffer_free(&name);
    image_close(image);
    classpath_free(jdk);
    return count;
}

START_TEST(all_of_java_base_passes_the_checks) {
    for (size_t i = 0; i < images.gl_pathc; i++) ck_assert_uint_gt(verify_java_base(images.gl_pathv[i]), 5000);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = tcase_create("class path");
    tcase_set_timeout(tests, 200);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, reads_each_kind_of_jar, 0, COUNT_OF(plain_jars));
    tcase_add_test(tests, a_multi_release_jar_follows_the_jdk);
    tcase_add_test(tests, a_manifest_names_further_jars);
    tcase_add_test(tests, a_wildcard_names_all_jars_of_a_directory);
    tcase_add_test(tests, a_damaged_entry_is_named);
    tcase_add_test(tests, what_is_no_jar_is_refused);
    tcase_add_test(tests, a_directory_gives_only_what_lies_below_it);
    tcase_add_test(tests, a_class_under_another_name_is_refused);
    tcase_add_test(tests, all_of_java_base_passes_the_checks);
    Suite *suite = suite_create("class path");
    suite_add_tcase(suite, tests);
    return suite;
}
