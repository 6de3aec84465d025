/* Linking call sites and constants: picks the builder for a bootstrap method. */
#include "vm/natives/invoke/bootstrap.h"

#include "vm/natives/invoke/invoke.h"

static const struct {
    const char *method, *class_suffix;
    void (*build)(Builder *builder, const DynamicSite *site);
} bootstraps[] = {
    {"java/lang/invoke/LambdaMetafactory.metafactory", "Lambda", build_lambda},
    {"java/lang/invoke/LambdaMetafactory.altMetafactory", "Lambda", build_lambda},
    {"java/lang/invoke/StringConcatFactory.makeConcatWithConstants", "Concatenation", build_concatenation},
    {"java/lang/invoke/StringConcatFactory.makeConcat", "Concatenation", build_concatenation},
    {"java/lang/runtime/ObjectMethods.bootstrap", "Record", build_record_method},
    {"java/lang/runtime/SwitchBootstraps.typeSwitch", "Switch", build_switch},
    {"java/lang/runtime/SwitchBootstraps.enumSwitch", "Switch", build_switch},
};

static const char LINK_ERROR[] = "java/lang/BootstrapMethodError";

DynamicSite dynamic_site(const ClassFile *file, const Constant *constant) {
    return (DynamicSite){file, constant->member.name, constant->member.descriptor,
                         &file->bootstraps[constant->bootstrap]};
}

bool site_is_bootstrapped_by(const DynamicSite *site, const char *method) {
    const Constant *handle = &site->file->constants[site->bootstrap->method];
    size_t length = strlen(handle->member.owner);
    return !strncmp(method, handle->member.owner, length) && method[length] == '.' &&
           !strcmp(method + length + 1, handle->member.name);
}

const Constant *site_argument(const DynamicSite *site, uint32_t index) {
    return index < site->bootstrap->argument_count ? &site->file->constants[site->bootstrap->arguments[index]] : NULL;
}

const Constant *site_argument_as(const DynamicSite *site, uint32_t index, ConstantTag tag) {
    const Constant *argument = site_argument(site, index);
    return argument && argument->tag == tag ? argument : NULL;
}

static Builder begin_class(Vm *vm, const Class *from, const char *suffix) {
    Builder builder = builder_begin(vm, gc_format("%s$$%s", from->name, suffix), "java/lang/Object");
    builder.file->access |= ACC_FINAL;
    return builder;
}

Method *invoke_link_dynamic(Vm *vm, Class *from, uint32_t index) {
    const Constant *constant = &from->file->constants[index];
    if (constant->tag != CONSTANT_INVOKE_DYNAMIC) {
        Builder builder = begin_class(vm, from, "Constant");
        build_constant(&builder, from->file, constant);
        return builder_define_method(&builder, LINK_ERROR);
    }
    DynamicSite site = dynamic_site(from->file, constant);
    for (size_t i = 0; i < COUNT_OF(bootstraps); i++) {
        if (!site_is_bootstrapped_by(&site, bootstraps[i].method)) continue;
        Builder builder = begin_class(vm, from, bootstraps[i].class_suffix);
        bootstraps[i].build(&builder, &site);
        Method *target = builder_define_method(&builder, LINK_ERROR);
        if (target && bootstraps[i].build == build_lambda) target->owner->label = lambda_label(&site);
        return target;
    }
    const Constant *handle = &from->file->constants[site.bootstrap->method];
    throw_lacking(vm, LINK_ERROR, "the bootstrap method %s.%s is not supported: Muli links only those that javac uses",
                  handle->member.owner, handle->member.name);
    return NULL;
}
