/* Few variables are ever named, so a term has no room for an alias. One that gets it has its declared name replaced by
 * an equal string that lies inside the alias, which also ties their lifetimes together. */
#include "vm/explain/label.h"

#include "vm/explain/untangle.h"
#include "vm/runtime/text/describe.h"
#include "vm/solver/logic.h"

enum { MOST_TERMS_READ = 128 };

static const char alias_mark;

Alias *alias_of(const Term *variable) {
    Alias *alias = GC_base((void *)variable->variable.name);
    return alias && alias->declared == variable->variable.name && alias->mark == &alias_mark ? alias : NULL;
}

Alias *alias_for(Term *variable) {
    Alias *alias = alias_of(variable);
    if (alias) return alias;
    size_t size = strlen(variable->variable.name) + 1;
    alias = gc_allocate(sizeof *alias + size);
    alias->mark = &alias_mark;
    variable->variable.name = memcpy(alias->declared, variable->variable.name, size);
    return alias;
}

/* `context` is NULL, or a flag to set. */
static bool write_alias(void *context, const Term *term, Buffer *out) {
    const Alias *alias = term->operation == TERM_VARIABLE ? alias_of(term) : NULL;
    if (!alias || !alias->text) return false;
    buffer_add(out, alias->text);
    if (context) *(bool *)context = true;
    return true;
}

void label_format_variable(Buffer *out, const Term *variable) {
    if (!write_alias(NULL, variable, out)) variable_format(out, variable);
}

void label_format_term(Buffer *out, const Term *term) {
    term_format_named(out, term, (Namer){write_alias});
}

void label_format_text(Buffer *out, const Vm *vm, const Object *text) {
    text_describe_named(vm, text, out, (Namer){write_alias});
}

/* Java widens an int without a cast, as in `Muli.minimize(price)`, and comparing it with an int needs none either. */
static bool is_widened_for_nothing(const Term *left, const Term *right) {
    return left && right && left->operation == TERM_CONVERT && left->type == TYPE_LONG &&
           left->left->type <= TYPE_INT && !left->left->is_boolean && right->operation == TERM_CONSTANT &&
           right->constant == (int32_t)right->constant;
}

/* The constraint itself, unless there is a plainer way to put it. */
static const Condition *plainer(const Condition *constraint) {
    Term *left = constraint->left, *right = constraint->right;
    if (constraint->relation <= RELATION_LESS_EQUAL && is_widened_for_nothing(left, right))
        return condition_extend(NULL, constraint->relation, left->left, term_constant(TYPE_INT, right->constant));
    if (constraint->relation > RELATION_NOT_EQUAL || left->type != TYPE_BOOLEAN || right->operation != TERM_CONSTANT ||
        left->operation == TERM_VARIABLE)
        return constraint;
    Term *test = term_relation(constraint->relation, left, right), *plain = term_untangled(test);
    return plain == test ? constraint : condition_require(NULL, plain, NULL);
}

static void format_constraint(Buffer *out, const Condition *constraint, bool *is_renamed) {
    const Condition *plain = plainer(constraint);
    if (is_renamed && plain != constraint) *is_renamed = true;
    constraint_format_named(out, plain, (Namer){write_alias, is_renamed});
}

void label_format_constraint(Buffer *out, const Condition *constraint) {
    format_constraint(out, constraint, NULL);
}

static bool has_alias_text(void *context, Term *variable) {
    (void)context;
    const Alias *alias = alias_of(variable);
    return alias && alias->text;
}

bool branch_may_have_label(const Branch *branch) {
    return (branch->kind != BRANCH_SWITCH && is_widened_for_nothing(branch->left, branch->right)) ||
           branch_mentions(branch, has_alias_text, NULL);
}

bool label_format_branch(Buffer *out, const Branch *branch, uint32_t alternative) {
    VECTOR(const Condition *) parts = {0};
    const Condition *all = branch_constrain(branch, alternative, NULL);
    for (const Condition *each = all; each; each = each->parent) VECTOR_PUSH(&parts, each);
    size_t start = out->length;
    bool is_renamed = false;
    while (parts.count) {
        format_constraint(out, VECTOR_POP(&parts), &is_renamed);
        if (parts.count) buffer_add(out, " && ");
    }
    GC_reachable_here(all);
    VECTOR_FREE(&parts);
    if (is_renamed) return true;
    if (out->length > start) buffer_truncate(out, start);
    branch_format(out, branch, alternative);
    return false;
}

static const char *keep(Buffer *text) {
    const char *kept = gc_string(buffer_text(text), text->length);
    buffer_free(text);
    return kept;
}

const char *label_of_variable(const Term *variable) {
    Buffer text = {0};
    label_format_variable(&text, variable);
    return keep(&text);
}

const char *label_of_constraint(const Condition *constraint) {
    Buffer text = {0};
    label_format_constraint(&text, constraint);
    return keep(&text);
}

const char *text_of_constraint(const Condition *constraint) {
    Buffer text = {0};
    constraint_format(&text, constraint->relation, constraint->left, constraint->right);
    return keep(&text);
}

bool branch_mentions(const Branch *branch, bool (*test)(void *context, Term *variable), void *context) {
    Term *terms[MOST_TERMS_READ];
    size_t count = 0;
    if (branch->left) terms[count++] = branch->left;
    if (branch->kind != BRANCH_SWITCH && branch->right) terms[count++] = branch->right;
    for (size_t i = 0; i < count; i++) {
        if (terms[i]->operation == TERM_VARIABLE && test(context, terms[i])) return true;
        for (uint32_t k = 0; k < term_operand_count(terms[i]) && count < MOST_TERMS_READ; k++)
            terms[count++] = term_operand(terms[i], k);
    }
    return false;
}
