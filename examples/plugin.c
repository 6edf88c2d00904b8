/* OneMax as a plug-in, with the optional incremental form and hot bits. */
#include <commasim/commasim.h>

static int evaluate(void *user, const uint8_t *bits, size_t n, double *fitness) {
    *fitness = 0;
    for (size_t i = 0; i < n; i++)
        *fitness += bits[i];
    return 0;
}

static int evaluate_flips(void *user, const uint8_t *parent, size_t n, double parent_fitness,
                          const uint32_t *flips, size_t count, double *fitness) {
    *fitness = parent_fitness;
    for (size_t i = 0; i < count; i++)
        *fitness += parent[flips[i]] ? -1 : 1;
    return 0;
}

/* Only a flip of a zero can gain. */
static int hot_bits(void *user, const uint8_t *parent, size_t n, uint32_t *positions,
                    size_t *count) {
    *count = 0;
    for (size_t i = 0; i < n; i++)
        if (!parent[i])
            positions[(*count)++] = (uint32_t)i;
    return 0;
}

int commasim_plugin(commasim_fitness *fitness, size_t n) {
    fitness->evaluate = evaluate;
    fitness->evaluate_flips = evaluate_flips;
    fitness->hot_bits = hot_bits;
    fitness->optimum = (double)n;
    fitness->has_optimum = 1;
    fitness->thread_safe = 1;
    return 0;
}
