/* A class file: the parser, the verifier, the way back to the source, and the analysis of what passes. */
#include <muli/analysis.h>
#include <string.h>

#include "base/map.h"
#include "tests/fuzz/target.h"
#include "vm/classfile/null_message.h"
#include "vm/classfile/opcodes.h"

/* Makes up a world in which classes are missing, are interfaces, or extend each other, also in a circle. */
static const Ancestry *invent_ancestry(void *context, const char *name) {
    (void)context;
    static const Ancestry choices[] = {
        {"java/lang/Object"}, {"java/lang/Object"}, {"java/lang/Object", true}, {"A"}, {"B"}};
    uint32_t choice = hash_bytes(name, strlen(name)) % 8;
    return choice < 5 ? &choices[choice] : NULL;
}

static void look_up_source(const Code *code) {
    for (uint32_t pc = 0; pc < code->length; pc += 1 + code->length / 16) {
        code_range(code, pc);
        const LocalVariable *local = code_local(code, pc % 4, pc);
        REQUIRE(!local || local->slot < code->max_locals);
    }
}

static void describe_some_instructions(const ClassFile *file, const MethodInfo *method) {
    Buffer text = {0};
    for (uint32_t pc = 0; pc < method->code->length && text.length < 200; pc += instruction_length(method->code, pc))
        describe_null_use(&text, file, method, pc);
    buffer_free(&text);
}

static void analyse(const uint8_t *data, size_t size) {
    char *error = NULL;
    MuliAnalysisClass *parsed = muli_analysis_class_new(data, size, "source", &error);
    REQUIRE(!parsed == !!error);
    free(error);
    if (!parsed) return;
    MuliAnalysis *analysis = muli_analyse(&(MuliAnalysisInput){(const MuliAnalysisClass *[]){parsed}, 1});
    muli_analysis_class_free(parsed);
    MuliFindings findings = muli_analysis_findings(analysis, "source");
    for (size_t i = 0; i < findings.choice_point_count; i++) {
        MuliDependence variables = findings.choice_points[i].variables;
        REQUIRE(variables.count > 0);
        for (size_t j = 1; j < variables.count; j++) REQUIRE(strcmp(variables.names[j - 1], variables.names[j]) < 0);
    }
    muli_analysis_free(analysis);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *error = NULL;
    ClassFile *file = classfile_parse(data, size, &error);
    REQUIRE(!file == !!error);
    if (file) {
        for (uint32_t i = 0; i < file->method_count; i++)
            if (file->methods[i].code) look_up_source(file->methods[i].code);
        bool is_sound = classfile_verify_in(file, &(Hierarchy){NULL, invent_ancestry}, &error);
        REQUIRE(is_sound == !error);
        for (uint32_t i = 0; is_sound && i < file->method_count; i++)
            if (file->methods[i].code) describe_some_instructions(file, &file->methods[i]);
        analyse(data, size);
    }
    classfile_free(file);
    free(error);
    return 0;
}
