/* Embeds the VM with a strategy of its own: depth first, but from the right.
 *
 *   cc rightmost.c $(pkg-config --cflags --libs muli) -o rightmost
 *   muli compile -d classes ../Coins.muli
 *   ./rightmost "$JAVA_HOME" "$(pkg-config --variable=api muli)" classes Coins.pair
 */
#include <muli/vm.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Stack {
    MuliNode **nodes;
    size_t count;
} Stack;

static void *checked(void *memory) {
    if (!memory) abort();
    return memory;
}

static void *create(MuliSearch *search) {
    (void)search;
    return checked(calloc(1, sizeof(Stack)));
}

static void add(void *state, MuliNode *first, uint32_t count) {
    Stack *stack = state;
    stack->nodes = checked(realloc(stack->nodes, (stack->count + count) * sizeof(MuliNode *)));
    for (uint32_t i = 0; i < count; i++) stack->nodes[stack->count++] = muli_node_sibling(first, i);
}

static MuliNode *next(void *state) {
    Stack *stack = state;
    return stack->count ? stack->nodes[--stack->count] : NULL;
}

static void destroy(void *state) {
    free(((Stack *)state)->nodes);
    free(state);
}

static void print_solution(void *context, MuliSearch *search, MuliSolution *solution) {
    (void)context, (void)search;
    char *path = muli_node_path(muli_solution_node(solution));
    printf("%s at %s\n", muli_solution_text(solution), path);
    free(path);
}

int main(int argc, char **argv) {
    if (argc != 5) {
        fprintf(stderr, "usage: %s JDK MULI_API_JAR CLASSES REGION\n", argv[0]);
        return 2;
    }
    static const MuliStrategy rightmost = {"rightmost", create, add, next, destroy};
    MuliOptions options = {.jdk = argv[1],
                           .api = argv[2],
                           .classpath = (const char *[]){argv[3], NULL},
                           .strategy = &rightmost,
                           .listener.solution = print_solution};
    char *error = NULL;
    MuliVm *vm = muli_vm_new(&options, &error);
    if (vm && muli_start_search(vm, argv[4], NULL, NULL, &error)) {
        while (muli_run(vm) != MULI_FINISHED) continue;
    }
    const char *message = error ? error : muli_exit_message(vm);
    if (message) fprintf(stderr, "%s\n", message);
    int status = error ? 2 : muli_exit_status(vm);
    free(error);
    muli_vm_free(vm);
    return status;
}
