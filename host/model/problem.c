#include "model/problem.h"

#include <inttypes.h>
#include <string.h>

#define ADDRESS(definition, spelling) &(definition),
static const cs_problem_kind *const kinds[] = {CS_PROBLEMS(ADDRESS)};

const cs_problem_kind *cs_problem_kind_of(const char *spelling) {
    size_t length = strcspn(spelling, ":");
    for (size_t i = 0; i < CS_COUNT(kinds); i++)
        if (strlen(kinds[i]->name) == length && strncmp(kinds[i]->name, spelling, length) == 0)
            return kinds[i];
    return NULL;
}

commasim_status cs_problem_make(cs_problem *problem, const char *name,
                                const cs_arguments *arguments, uint64_t n, commasim_error *error) {
    const cs_problem_kind *kind = cs_problem_kind_of(name);
    *problem = (cs_problem){.kind = kind, .name = strdup(name), .n = n, .optimum = (double)n};
    if (!problem->name)
        return CS_NO_MEMORY(error);
    return kind->prepare ? kind->prepare(problem, arguments, error) : COMMASIM_OK;
}

commasim_status cs_problem_take_size(cs_problem *problem, uint64_t n, commasim_error *error) {
    if (n < 2)
        return CS_REFUSE(error, "--problem %s: it has fewer than 2 bits", problem->name);
    if (problem->n != 0 && problem->n != n)
        return CS_REFUSE(error,
                         "--n %" PRIu64 ": %s has n = %" PRIu64 "; give that, or leave --n out",
                         problem->n, problem->name, n);
    problem->n = n;
    return COMMASIM_OK;
}

void cs_problem_free(cs_problem *problem) {
    if (problem->data)
        (problem->kind->release ? problem->kind->release : free)(problem->data);
    free(problem->name);
    *problem = (cs_problem){0};
}
