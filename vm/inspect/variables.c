/* Scopes and variables. Children are listed cheaply, and only those of the page that is asked for get their text. */
#include "vm/explain/label.h"
#include "vm/inspect/contents.h"
#include "vm/inspect/debugger.h"
#include "vm/inspect/display.h"
#include "vm/runtime/text/text.h"

enum { MOST_CHILDREN = 10000, LONGEST_UNPAGED = 1000 };

/* One of three: a value, a ready text, or a group. */
typedef struct Child {
    const char *name, *expression;
    Typed typed;
    const char *text;
    Class *group;
    MuliLocation location;
} Child;

typedef VECTOR(Child) Children;

/* A parent's children are the named ones, then its elements. */
typedef struct Listing {
    Children named;
    Contents contents;
    size_t elements;
    bool is_paged;
} Listing;

MuliVariable variable_of(MuliDebugger *debugger, const char *name, const char *expression, Typed typed,
                         const char *text) {
    Vm *vm = debugger->vm;
    MuliVariable variable = {name, text ? text : display(vm, typed, DISPLAY_SHORT), typed_type_name(typed), expression,
                             .is_symbolic = typed_symbol(typed_unboxed(vm, typed)) ||
                                            text_is_symbolic(vm, typed_reference(typed))};
    Object *object = typed_reference(typed);
    if (!object) return variable;
    Contents contents = contents_of(vm, object);
    variable.indexed = contents.count;
    if (contents.count || contents.open.count || contents_fields(&contents).count)
        variable.children =
            handle_new(debugger, (Reference){REFERENCE_VALUE, .object = object, .expression = expression});
    return variable;
}

Names statics_of(Vm *vm, const Class *class) {
    Names statics = {0};
    for (uint32_t i = 0; class->state <= CLASS_INITIALISING && i < class->field_count; i++) {
        const Field *field = &class->fields[i];
        if (field->access & ACC_STATIC && !(field->access & ACC_SYNTHETIC))
            GC_PUSH(&statics, (Named){field->name, typed_field(vm, NULL, field)});
    }
    return statics;
}

static void add_statics(Vm *vm, Children *children, const Class *class) {
    Names statics = statics_of(vm, class);
    VECTOR_EACH (each, &statics)
        GC_PUSH(children, (Child){each->name, gc_format("%s.%s", class_simple_name(class), each->name), each->typed});
}

/* Those of the frame's class, and a group for each other class of the program. */
static void list_statics(Vm *vm, Children *children, const Method *method) {
    const Class *own = method ? method->owner : NULL;
    if (own) add_statics(vm, children, own);
    for (size_t i = 0; i < vm->classes.count; i++) {
        Class *class = vm->classes.items[i];
        if (class->origin == ORIGIN_PROGRAM && class != own && statics_of(vm, class).count)
            GC_PUSH(children, (Child){class_simple_name(class), .text = "", .group = class});
    }
}

static void add_fact(Children *children, const char *name, const char *text) {
    GC_PUSH(children, (Child){name, .text = text});
}

static void add_count(Children *children, const char *name, uint64_t count) {
    add_fact(children, name, gc_format("%llu", (unsigned long long)count));
}

static void list_node(Children *children, const Scope *scope, const Node *node) {
    add_count(children, "node", muli_node_id(node));
    bool is_at_end = node == scope->node && scope->is_at_end;
    add_fact(children, "kind", is_at_end ? muli_node_kind_name(node->kind) : "being evaluated");
    if (is_at_end && node->kind == MULI_FAIL) add_fact(children, "reason", muli_fail_reason_name(node->reason));
    if (is_at_end && muli_node_message(node)) add_fact(children, "lacks", muli_node_message(node));
    int64_t cost;
    if (is_at_end && muli_node_cost(node, &cost)) add_fact(children, "cost", gc_format("%lld", (long long)cost));
    if (is_at_end && scope_result(scope).letter)
        GC_PUSH(children, (Child){"result", node->kind == MULI_VALUE ? "$result" : "$exception", scope_result(scope)});
    add_count(children, "depth", muli_node_depth(node));
    char *path = muli_node_path(node);
    size_t length = strlen(path);
    add_fact(children, "path",
             length > DISPLAY_LONG ? gc_format("…%s", path + length - DISPLAY_LONG) : gc_string(path, length));
    free(path);
}

static void list_search(MuliDebugger *debugger, Children *children, const Activation *frame) {
    Scope scope = frame_scope(debugger, frame);
    const Activation *border = frame, *end = debugger->view.frames.items + debugger->view.frames.count;
    while (border < end && border->kind != MULI_FRAME_SEARCH) border++;
    /* A reader outside every search is shown the search that it reads, or read last. */
    const Search *search = border < end ? border->search : scope.search ? scope.search : debugger->last_search;
    if (!search) return;
    add_count(children, "search", muli_search_id(search));
    add_fact(children, "region", muli_search_region(search));
    add_fact(children, "strategy", muli_search_strategy(search)->name);
    if (border < end || scope.search) list_node(children, &scope, border < end ? border->node : scope.node);
    MuliTotals totals = muli_search_stats(search).nodes;
    add_count(children, "solutions", muli_search_solution_count(search));
    int64_t best;
    if (muli_search_best_cost(search, &best)) add_fact(children, "best cost", gc_format("%lld", (long long)best));
    add_count(children, "choices", totals.choices);
    add_count(children, "fails", totals.fails);
    add_count(children, "unevaluated", totals.unevaluated);
    if (muli_search_end_reason(search))
        add_fact(children, "ended", muli_end_reason_name(muli_search_end_reason(search)));
}

static void list_locals(MuliDebugger *debugger, Children *children, const Activation *frame) {
    Scope scope = frame_scope(debugger, frame);
    if (scope.thrown && frame == debugger->view.frames.items)
        GC_PUSH(children, (Child){"$exception", "$exception", typed_object(scope.thrown)});
    Names locals = scope_locals(&scope);
    VECTOR_EACH (local, &locals) GC_PUSH(children, (Child){local->name, local->name, local->typed});
}

static void list_object(Vm *vm, Listing *listing, const Reference *parent) {
    listing->contents = contents_of(vm, parent->object);
    listing->elements = listing->contents.count;
    VECTOR_EACH (member, &listing->contents.open) {
        const char *expression =
            parent->expression && member->suffix ? gc_format("%s%s", parent->expression, member->suffix) : NULL;
        GC_PUSH(&listing->named, (Child){member->name, expression, member->typed});
    }
    Fields fields = contents_fields(&listing->contents);
    VECTOR_EACH (field, &fields) {
        const char *expression = parent->expression ? gc_format("%s.%s", parent->expression, (*field)->name) : NULL;
        GC_PUSH(&listing->named, (Child){field_label(*field), expression, typed_field(vm, parent->object, *field)});
    }
}

static Listing listing_of(MuliDebugger *debugger, const Reference *parent) {
    Vm *vm = debugger->vm;
    Listing listing = {0};
    switch (parent->kind) {
    case REFERENCE_VALUE: list_object(vm, &listing, parent); break;
    case REFERENCE_LOCALS: list_locals(debugger, &listing.named, parent->frame); break;
    case REFERENCE_STATICS: list_statics(vm, &listing.named, parent->frame->site.method); break;
    case REFERENCE_CLASS: add_statics(vm, &listing.named, parent->class); break;
    case REFERENCE_SEARCH: list_search(debugger, &listing.named, parent->frame); break;
    case REFERENCE_CONSTRAINTS: listing.elements = vm->condition ? vm->condition->length : 0; break;
    default: listing.elements = vm->variables ? vm->variables->variable.index + 1 : 0; break;
    }
    listing.is_paged = parent->kind == REFERENCE_VALUE || listing.elements > LONGEST_UNPAGED;
    return listing;
}

static Child constraint_child(const MuliDebugger *debugger, const Path *path, size_t index) {
    const Imposed *imposed = &path->items[index];
    MuliConstraint constraint = constraint_of(imposed);
    const char *name = imposed->node ? gc_format("node %llu", (unsigned long long)muli_node_id(imposed->node)) : "main";
    if (imposed->search != debugger->engine->machine.search)
        name = gc_format("search %u, %s", muli_search_id(imposed->search), name);
    size_t ordinal = 1;
    while (ordinal <= index && path->items[index - ordinal].node == imposed->node) ordinal++;
    if (ordinal > 1) name = gc_format("%s (%zu)", name, ordinal);
    if (constraint.location.line && (constraint.is_imposed || constraint.callers.count))
        name = gc_format("%s, %s", name, place_text(&constraint.location, &constraint.callers));
    return (Child){name, .text = constraint.label ? constraint.label : constraint.text,
                   .location = constraint.location};
}

static void read_constraints(MuliDebugger *debugger, Children *children, size_t start, size_t end) {
    const Machine *machine = &debugger->engine->machine;
    Path *path = &debugger->view.path;
    if (!path->items) *path = path_of(machine->search, machine->search ? machine->node : NULL, debugger->vm->condition);
    for (size_t i = start; i < end; i++) GC_PUSH(children, constraint_child(debugger, path, i));
}

static void read_free_variables(const Vm *vm, Children *children, size_t start, size_t end) {
    size_t first = children->count;
    for (size_t i = start; i < end; i++) GC_PUSH(children, (Child){0});
    for (Term *each = vm->variables; each && each->variable.index >= start; each = each->variable.previous) {
        if (each->variable.index < end)
            children->items[first + each->variable.index - start] =
                (Child){label_of_variable(each), variable_text(each), typed_term(each)};
    }
}

static Child element_child(Vm *vm, const char *parent, Shape shape, size_t index, const Element *element) {
    Child child = {gc_format("[%zu]", index), .typed = element->value};
    if (shape == SHAPE_MAP) child.name = display(vm, element->key, DISPLAY_SHORT);
    const Object *key = typed_reference(element->key);
    bool is_literal = key && (key->class == vm->known.string || key->class == vm->known.boxes[TYPE_INT]) &&
                      !typed_symbol(typed_unboxed(vm, element->key)) && !text_is_symbolic(vm, key);
    if (parent && shape == SHAPE_ARRAY) child.expression = gc_format("%s[%zu]", parent, index);
    if (parent && shape == SHAPE_LIST) child.expression = gc_format("%s.get(%zu)", parent, index);
    if (parent && is_literal) child.expression = gc_format("%s.get(%s)", parent, child.name);
    return child;
}

static void read_elements(MuliDebugger *debugger, const Reference *parent, const Listing *listing, Children *children,
                          size_t start, size_t end) {
    if (parent->kind == REFERENCE_CONSTRAINTS) {
        read_constraints(debugger, children, start, end);
    } else if (parent->kind == REFERENCE_FREE_VARIABLES) {
        read_free_variables(debugger->vm, children, start, end);
    } else {
        Elements elements = contents_elements(debugger->vm, &listing->contents, start, end - start);
        for (size_t i = 0; i < elements.count; i++)
            GC_PUSH(children, element_child(debugger->vm, parent->expression, listing->contents.shape, start + i,
                                            &elements.items[i]));
    }
}

static Children page_of(MuliDebugger *debugger, const Reference *parent, MuliChildren which, size_t start,
                        size_t limit) {
    Listing listing = listing_of(debugger, parent);
    size_t named = which == MULI_CHILDREN_INDEXED ? 0 : listing.named.count;
    size_t elements = which == MULI_CHILDREN_NAMED && listing.is_paged ? 0 : listing.elements;
    Children page = {0};
    if (start >= named + elements) return page;
    if (!limit || limit > MOST_CHILDREN) limit = MOST_CHILDREN;
    size_t end = start + limit < named + elements ? start + limit : named + elements;
    for (; start < named && start < end; start++) GC_PUSH(&page, listing.named.items[start]);
    if (start < end) read_elements(debugger, parent, &listing, &page, start - named, end - named);
    return page;
}

static MuliVariable child_variable(MuliDebugger *debugger, const Child *child) {
    if (!child->text) return variable_of(debugger, child->name, child->expression, child->typed, NULL);
    MuliHandle group = child->group ? handle_new(debugger, (Reference){REFERENCE_CLASS, .class = child->group}) : 0;
    return (MuliVariable){child->name, child->text, .children = group, .location = child->location};
}

const MuliVariable *muli_variables(MuliDebugger *debugger, MuliHandle handle, MuliChildren which, size_t start,
                                   size_t limit, size_t *count, char **error) {
    Reference parent;
    if (!handle_find(debugger, handle, &parent, error)) return NULL;
    if (parent.kind > REFERENCE_CLASS) {
        *error = string_format("the id %u is not that of a scope or a variable", handle);
        return NULL;
    }
    engine_inquire(debugger->engine, true);
    Children page = page_of(debugger, &parent, which, start, limit);
    MuliVariable *variables = gc_allocate((page.count + 1) * sizeof *variables);
    for (size_t i = 0; i < page.count; i++) variables[i] = child_variable(debugger, &page.items[i]);
    *count = page.count;
    return inquiry_end(debugger, error) ? view_keep(debugger, variables) : NULL;
}

bool muli_scopes(MuliDebugger *debugger, MuliHandle handle, MuliVariable scopes[MULI_SCOPE_COUNT], char **error) {
    static const char *const names[] = {"Locals", "Statics", "Constraints", "Free variables", "Search"};
    const Activation *frame;
    if (!frame_find(debugger, handle, &frame, error)) return false;
    if (!frame) {
        *error = string_copy("the program has no frame yet");
        return false;
    }
    for (size_t i = 0; i < MULI_SCOPE_COUNT; i++) {
        Reference scope = {(ReferenceKind)(REFERENCE_LOCALS + i), frame};
        bool can_be_long = scope.kind == REFERENCE_CONSTRAINTS || scope.kind == REFERENCE_FREE_VARIABLES;
        Listing listing = can_be_long ? listing_of(debugger, &scope) : (Listing){0};
        scopes[i] = (MuliVariable){names[i], "", .children = handle_new(debugger, scope),
                                   .indexed = listing.is_paged ? (uint32_t)listing.elements : 0};
    }
    return true;
}
