#include "tests/unit/search/fixture.h"

#include "lsp/launch/launch.h"
#include "vm/search/solution/text.h"

static LaunchOptions options;
static Launch launch;
MuliVm *engine;

void start(const char *region, const char *argument, MuliOptions base) {
    options = launch_options_default();
    options.program = string_copy("tests/unit/search/Trees.muli");
    options.region = string_copy(region);
    if (argument) strings_add(&options.region_arguments, string_copy(argument));
    char *error = NULL;
    ck_assert_msg(launch_prepare(&launch, &options, &error), "%s",
                  error ? error : launch.compilation.messages.items[0].text);
    engine = launch_start(&launch, base, &error);
    ck_assert_msg(engine, "%s", error);
}

void tear_down(void) {
    muli_vm_free(engine);
    launch_free(&launch);
    launch_options_free(&options);
}

static void describe_statics(Buffer *out, const Class *class) {
    if (!class || class->state == CLASS_LINKED) return;
    for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
        Value value = field_get(NULL, field);
        text_of_value(engine->vm, out, value, field->descriptor[0], TEXT_LIMIT);
    }
}

char *describe_state(void) {
    Vm *vm = engine->vm;
    Buffer out = {0};
    describe_statics(&out, map_get(&vm->classes_by_name, "Trees"));
    describe_statics(&out, map_get(&vm->classes_by_name, "Trees$Late"));
    for (Walk walk = frozen_walk(stack_freeze(vm)); walk_next(&walk);) {
        buffer_format(&out, " %s@%u", walk.method->name, walk.pc);
        for (uint32_t slot = 0; walk.method->owner->origin == ORIGIN_PROGRAM && slot < walk.method->code->max_locals;
             slot++) {
            const LocalVariable *local = code_local(walk.method->code, slot, walk.pc);
            if (local)
                text_of_value(vm, &out, value_at(walk.slots + slot, local->descriptor[0]), local->descriptor[0],
                              TEXT_LIMIT);
        }
    }
    for (const Condition *each = vm->condition; each; each = each->parent)
        constraint_format(&out, each->relation, each->left, each->right);
    return buffer_take(&out);
}
