#include "vm/analysis/contexts.h"

bool procedure_is_main(const Procedure *procedure) {
    const MethodInfo *method = procedure->info;
    if (!method || !method->code || method->access & ACC_PRIVATE || strcmp(method->name, "main") != 0) return false;
    return !strcmp(method->descriptor, "([Ljava/lang/String;)V") || !strcmp(method->descriptor, "()V");
}

bool procedure_is_launchable(const Procedure *procedure) {
    const MethodInfo *method = procedure->info;
    if (!method || !method->code || method->access & ACC_SYNTHETIC || *method->name == '<') return false;
    return method->access & ACC_STATIC || !(procedure->type->file->access & (ACC_ABSTRACT | ACC_INTERFACE));
}

static void pass_on(Procedures *pending, const Link *link, unsigned flag) {
    for (; link; link = link->next) {
        Procedure *next = link->item;
        if (next->flags & flag) continue;
        next->flags |= flag;
        VECTOR_PUSH(pending, next);
    }
}

/* Passes a flag on from the procedures that have it, to their callees, or for USES_FREE to their callers. */
static void spread(Program *program, unsigned flag) {
    Procedures pending = {0};
    VECTOR_EACH (procedure, &program->procedures) {
        if ((*procedure)->flags & flag) VECTOR_PUSH(&pending, *procedure);
    }
    while (pending.count) {
        const Procedure *procedure = VECTOR_POP(&pending);
        pass_on(&pending, flag == USES_FREE ? procedure->callers : procedure->callees, flag);
        if (flag != USES_FREE && flag != UNMERGED) pass_on(&pending, procedure->merged, flag);
    }
    VECTOR_FREE(&pending);
}

static void flag_all(const Link *link, unsigned flag) {
    for (; link; link = link->next) ((Procedure *)link->item)->flags |= flag;
}

static void find_unmerged(Program *program) {
    VECTOR_EACH (merge, &program->merges) flag_all(merge->site->regions, IN_MERGE);
    spread(program, IN_MERGE);
    VECTOR_EACH (search, &program->searches) flag_all((*search)->regions, UNMERGED);
    VECTOR_EACH (procedure, &program->procedures) {
        if (!((*procedure)->flags & IN_MERGE) || (*procedure)->is_launched) (*procedure)->flags |= UNMERGED;
    }
    spread(program, UNMERGED);
}

static void set_own_flags(Procedure *procedure) {
    if (procedure_is_main(procedure)) procedure->flags |= IN_MAIN;
    if (procedure->is_launched) procedure->flags |= IN_SEARCH;
    if (procedure->info && !strcmp(procedure->info->name, "<clinit>")) procedure->flags |= IN_INITIALISER;
    for (const Link *link = procedure->fields_read; link; link = link->next)
        if (((const FieldState *)link->item)->is_free) procedure->flags |= USES_FREE;
}

void find_contexts(Program *program) {
    VECTOR_EACH (search, &program->searches) flag_all((*search)->regions, IN_SEARCH);
    /* A lambda of which no call was found is taken to run where it is made. */
    VECTOR_EACH (lambda, &program->lambdas) {
        if (!lambda->body->callers && !(lambda->body->flags & IN_SEARCH))
            link_add(program, &lambda->creator->callees, lambda->body);
    }
    VECTOR_EACH (procedure, &program->procedures) set_own_flags(*procedure);
    find_unmerged(program);
    spread(program, USES_FREE);
    spread(program, IN_MAIN);
    spread(program, IN_INITIALISER);
    /* What no main method reaches can only run as a region of its own, or in one. */
    VECTOR_EACH (procedure, &program->procedures) {
        if (!((*procedure)->flags & IN_MAIN)) (*procedure)->flags |= IN_SEARCH;
    }
    spread(program, IN_SEARCH);
}
