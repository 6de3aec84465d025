#include "vm/runtime/free/collections.h"

#include "vm/runtime/native.h"

/* A list can take this many more elements before it must be copied, which needs a concrete size. */
enum { SPARE_CAPACITY = 64, LARGEST_SIZE = 1 << 30 };

static const float LOAD_FACTOR = 0.75F;

static Class *initialised(Vm *vm, const char *name) {
    Class *class = class_load(vm, name);
    return class && class_initialise(vm, class) ? class : NULL;
}

static Term *size_new(Vm *vm, const Lineage *lineage) {
    Term *size = free_length_new(vm, lineage_step(lineage, ".size()").name);
    vm->condition = condition_extend(vm->condition, RELATION_LESS_EQUAL, size, term_constant(TYPE_INT, LARGEST_SIZE));
    return size;
}

static Array *elements_new(Vm *vm, const Type *element, Lineage lineage, Term *length, bool is_list) {
    return free_array_new(vm, class_array_of(vm, vm->known.object), (Source){element, lineage, length, is_list});
}

static Object *list_new(Vm *vm, const Type *type, const Lineage *lineage) {
    Class *class = initialised(vm, "java/util/ArrayList");
    if (!class) return NULL;
    Object *list = object_new(vm, class);
    Term *size = size_new(vm, lineage);
    Term *capacity = term_binary(TERM_ADD, TYPE_INT, size, term_constant(TYPE_INT, SPARE_CAPACITY));
    Array *elements = elements_new(vm, type_argument(vm, type, 0), *lineage, capacity, true);
    free_array_contents(elements)->source->known = SPARE_CAPACITY;
    object_set(vm, list, "size", term_value(size));
    object_set(vm, list, "elementData", object_value(elements));
    return list;
}

static Object *map_new(Vm *vm, Class *class, const Type *type, const Lineage *lineage, bool has_values) {
    Table *table = gc_allocate(sizeof *table);
    Term *size = size_new(vm, lineage);
    table->map = object_new(vm, class);
    table->keys = elements_new(vm, type_argument(vm, type, 0), has_values ? lineage_step(lineage, ".keys") : *lineage,
                               size, false);
    if (has_values)
        table->values = elements_new(vm, type_argument(vm, type, 1), lineage_step(lineage, ".values"), size, false);
    Part *part = part_new(vm, type, *lineage);
    part->table = table;
    chain_add(vm, &vm->free->tables, part);
    object_set(vm, table->map, "size", term_value(size));
    /* Some methods compare the two before they read the table. */
    object_set(vm, table->map, "threshold", int_value(INT32_MAX));
    object_set(vm, table->map, "loadFactor", float_value(LOAD_FACTOR));
    object_set(vm, table->map, "table", object_value(part));
    return table->map;
}

Object *free_collection_new(Vm *vm, const Type *type, const Lineage *lineage, Shape shape) {
    if (shape == SHAPE_LIST) return list_new(vm, type, lineage);
    Class *map = initialised(vm, "java/util/HashMap"), *set = map ? initialised(vm, "java/util/HashSet") : NULL;
    if (!set) return NULL;
    if (shape == SHAPE_MAP) return map_new(vm, map, type, lineage, true);
    Object *object = object_new(vm, set);
    object_set(vm, object, "map", object_value(map_new(vm, map, type, lineage, false)));
    return object;
}

Object *table_adopt(Vm *vm, const Table *table, Object *filled) {
    const Object *map = table->values ? filled : object_get(filled, "map").first.object;
    object_set(vm, table->map, "threshold", object_get(map, "threshold"));
    object_set(vm, table->map, "size", object_get(map, "size"));
    return object_get(map, "table").first.object;
}
