#include "vm/explain/reach.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/part.h"
#include "vm/runtime/strings.h"
#include "vm/runtime/text/text.h"
#include "vm/solver/format.h"

enum { LONGEST_WAY = 8, LONGEST_KEY = 40 };

static bool is_subtype_of(const Reach *reach, const Object *object, const char *class_name) {
    Class *class = map_get(&reach->vm->classes_by_name, class_name);
    return class && class_is_subtype(object->class, class);
}

static void meet_term(Reach *reach, Term *term, const Link *link) {
    if (term->operation == TERM_VARIABLE) reach->found(reach->context, term, link);
}

static bool is_first_meeting(Reach *reach, const Object *object) {
    if (table_find(&reach->seen, (uintptr_t)object) != TABLE_NONE) return false;
    table_push(&reach->seen, (uintptr_t)object);
    return true;
}

static void meet_object(Reach *reach, const Object *object, Link link) {
    PrimitiveType type;
    Value value;
    reach->steps--;
    object = part_resolve(reach->vm, (Object *)object);
    if (!object || as_part(reach->vm, object) || object->class == reach->vm->known.string) return;
    if (box_open(reach->vm, object, &type, &value)) {
        if (is_symbolic(value.first)) meet_term(reach, slot_term(value.first), &link);
        return;
    }
    const Class *component = object->class->component;
    if (component && !descriptor_is_reference(component->letter) && !((const Array *)object)->symbols) return;
    link.object = object;
    if (is_first_meeting(reach, object)) VECTOR_PUSH(&reach->links, link);
}

static void meet(Reach *reach, Slot slot, char letter, Link link) {
    if (is_symbolic(slot))
        meet_term(reach, slot_term(slot), &link);
    else if (descriptor_is_reference(letter))
        meet_object(reach, slot.object, link);
}

void reach_add_root(Reach *reach, const char *name, Slot slot, char letter) {
    meet(reach, slot, letter, (Link){LINK_ROOT, .name = name});
}

static void open_elements(Reach *reach, const Array *array, LinkKind kind, uint32_t parent) {
    const Class *component = array->class->component;
    if (component == reach->vm->known.string) return;
    bool holds_objects = descriptor_is_reference(component->letter);
    for (int32_t i = 0; i < array->length && reach->steps > 0; i++) {
        Link link = {kind, parent, .index = i};
        if (holds_objects) {
            meet_object(reach, ARRAY_DATA(Object *const, array)[i], link);
        } else if (array->symbols) {
            reach->steps--;
            if (array->symbols[i]) meet_term(reach, array->symbols[i], &link);
        }
    }
}

static void open_fields(Reach *reach, const Object *object, uint32_t parent) {
    for (const Class *class = object->class; class && class->origin == ORIGIN_PROGRAM; class = class->super) {
        reach->steps -= class->field_count;
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (field->access & (ACC_STATIC | ACC_SYNTHETIC)) continue;
            meet(reach, object->fields[field->slot], *field->descriptor,
                 (Link){LINK_FIELD, parent, .name = field->name});
        }
    }
}

static const Object *part(const Object *object, const char *name) {
    const Field *field = class_field(object->class, name, NULL);
    bool is_reference = field && !(field->access & ACC_STATIC) && descriptor_is_reference(*field->descriptor);
    return is_reference ? object->fields[field->slot].object : NULL;
}

static const Object *first_part(const Object *object, const char *const *names) {
    const Object *found = NULL;
    for (; *names && !found; names++) found = part(object, *names);
    return found;
}

static void open_list(Reach *reach, const Object *list, uint32_t parent) {
    static const char *const arrays[] = {"elementData", "elements", "a", "array", NULL};
    const Object *array = first_part(list, arrays), *node = part(list, "first");
    if (array && array->class->component) open_elements(reach, (const Array *)array, LINK_ITEM, parent);
    meet_object(reach, part(list, "e0"), (Link){LINK_ITEM, parent, .index = 0});
    meet_object(reach, part(list, "e1"), (Link){LINK_ITEM, parent, .index = 1});
    for (int32_t i = 0; node && reach->steps > 0; i++, node = part(node, "next"))
        meet_object(reach, part(node, "item"), (Link){LINK_ITEM, parent, .index = i});
}

typedef VECTOR(const Object *) Entries;

static void add_entry(Reach *reach, Entries *entries, const Object *entry) {
    reach->steps--;
    if (entry && is_first_meeting(reach, entry)) VECTOR_PUSH(entries, entry);
}

/* A table holds chains of entries, or in an immutable map keys and values in turn. A tree has a root. */
static void open_map(Reach *reach, const Object *map, uint32_t parent) {
    static const char *const neighbours[] = {"next", "left", "right"};
    const Array *table = (const Array *)part(map, "table"), *values = (const Array *)part(map, "vals");
    const Array *constants = (const Array *)part(map, "keyUniverse");
    Entries entries = {0};
    add_entry(reach, &entries, part(map, "root"));
    meet_object(reach, part(map, "v0"), (Link){LINK_KEY, parent, .key = part(map, "k0")});
    for (int32_t i = 0; values && constants && i < values->length; i++)
        meet_object(reach, ARRAY_DATA(Object *const, values)[i],
                    (Link){LINK_KEY, parent, .key = ARRAY_DATA(Object *const, constants)[i]});
    for (int32_t i = 0; table && table->class->component && i < table->length && reach->steps > 0; i++) {
        Object *const *items = ARRAY_DATA(Object *const, table);
        if (table->class->component != reach->vm->known.object)
            add_entry(reach, &entries, items[i]);
        else if (i % 2)
            meet_object(reach, items[i], (Link){LINK_KEY, parent, .key = items[i - 1]});
    }
    while (entries.count && reach->steps > 0) {
        const Object *entry = VECTOR_POP(&entries);
        meet_object(reach, part(entry, "value"), (Link){LINK_KEY, parent, .key = part(entry, "key")});
        for (size_t i = 0; i < COUNT_OF(neighbours); i++) add_entry(reach, &entries, part(entry, neighbours[i]));
    }
    VECTOR_FREE(&entries);
}

static void open_library_object(Reach *reach, const Object *object, uint32_t parent) {
    enum { COST_OF_LOOK_UPS = 8 };
    static const char *const wrapped[] = {"list", "m", NULL};
    reach->steps -= COST_OF_LOOK_UPS;
    bool is_list = is_subtype_of(reach, object, "java/util/List");
    if (!is_list && !is_subtype_of(reach, object, "java/util/Map")) return;
    const Object *inner = strstr(object->class->name, "/Collections$") ? first_part(object, wrapped) : NULL;
    (is_list ? open_list : open_map)(reach, inner ? inner : object, parent);
}

void reach_follow(Reach *reach, int64_t reserve) {
    reach->steps -= reserve;
    for (; reach->followed < reach->links.count && reach->steps > 0; reach->followed++) {
        uint32_t parent = (uint32_t)reach->followed;
        const Object *object = reach->links.items[parent].object;
        if (object->class->component)
            open_elements(reach, (const Array *)object, LINK_INDEX, parent);
        else if (object->class->origin == ORIGIN_PROGRAM)
            open_fields(reach, object, parent);
        else if (object->class->origin == ORIGIN_JDK)
            open_library_object(reach, object, parent);
    }
    reach->followed = reach->links.count;
    reach->steps += reserve;
}

static bool spell_key(const Reach *reach, const Object *key, Buffer *out) {
    const Vm *vm = reach->vm;
    PrimitiveType type;
    Value value;
    if (!key) return false;
    if (box_open(vm, key, &type, &value)) {
        if (!is_symbolic(value.first)) literal_format(out, type, value_bits(value, type));
        return !is_symbolic(value.first);
    }
    bool is_constant = class_is_subtype(key->class, vm->known.enumeration);
    const Object *text =
        is_constant ? field_get(key, class_field(vm->known.enumeration, "name", NULL)).first.object : key;
    if (!text || text->class != vm->known.string || text_is_symbolic(vm, text) || string_length(vm, text) > LONGEST_KEY)
        return false;
    const char *bytes = string_utf8(vm, text);
    buffer_format(out, is_constant ? "%s" : "\"%s\"", bytes);
    while ((unsigned char)*bytes >= ' ' && *bytes != '"' && *bytes != '\\') bytes++;
    return !*bytes;
}

static bool spell_link(const Reach *reach, const Link *link, Buffer *out) {
    if (link->kind == LINK_ROOT || link->kind == LINK_FIELD) {
        if (out->length) buffer_add_char(out, '.');
        buffer_add(out, link->name);
        return true;
    }
    buffer_add(out, link->kind == LINK_INDEX ? "[" : out->length ? ".get(" : "get(");
    if (link->kind != LINK_KEY)
        buffer_add_integer(out, link->index);
    else if (!spell_key(reach, link->key, out))
        return false;
    buffer_add_char(out, link->kind == LINK_INDEX ? ']' : ')');
    return true;
}

bool reach_spell(const Reach *reach, const Link *link, Buffer *out) {
    const Link *way[LONGEST_WAY] = {link};
    size_t length = 1;
    for (; link->kind != LINK_ROOT; way[length++] = link) {
        if (length == LONGEST_WAY) return false;
        link = &reach->links.items[link->parent];
    }
    while (length) {
        if (!spell_link(reach, way[--length], out)) return false;
    }
    return true;
}

void reach_free(Reach *reach) {
    VECTOR_FREE(&reach->links);
    table_free(&reach->seen);
}
