/* Runs 1000 trials on OneMax, and prints their mean number of generations. */
#include <commasim/commasim.h>
#include <stdio.h>

static int add_up(void *sum, const commasim_batch *batch) {
    for (size_t i = 0; i < commasim_batch_size(batch); i++)
        *(uint64_t *)sum += commasim_batch_trial(batch, i)->generations;
    return 0;
}

int main(void) {
    commasim_error error = {"out of memory"};
    commasim_options *options = commasim_options_new();
    uint64_t generations = 0;
    int failed = !options || commasim_options_set(options, "n", "1000", &error) ||
                 commasim_options_set(options, "trials", "1000", &error) ||
                 commasim_options_set(options, "seed", "1", &error) ||
                 commasim_run(options, add_up, &generations, &error);
    commasim_options_free(options);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("%.1f generations\n", (double)generations / 1000);
    return failed;
}
