#include "model/problem.h"

#include "config/options.h"

#include <inttypes.h>
#include <string.h>

static const cs_problem_kind *const kinds[] = {
    &cs_onemax,      &cs_zeromax, &cs_twomax, &cs_jump,           &cs_cliff,  &cs_ridge,
    &cs_leadingones, &cs_linear,  &cs_binval, &cs_dynamic_binval, &cs_maxsat, &cs_plugin,
};

const cs_problem_kind *cs_problem_kind_of(const char *spelling) {
    size_t length = strcspn(spelling, ":");
    for (size_t i = 0; i < CS_COUNT(kinds); i++)
        if (strlen(kinds[i]->name) == length && strncmp(kinds[i]->name, spelling, length) == 0)
            return kinds[i];
    return NULL;
}

commasim_status cs_problem_make(cs_problem *problem, const char *spelling, uint64_t n,
                                commasim_error *error) {
    const cs_problem_kind *kind = cs_problem_kind_of(spelling);
    const char *colon = strchr(spelling, ':');
    *problem = (cs_problem){.kind = kind, .n = n, .optimum = (double)n};
    if (!kind || (colon && (!kind->takes_argument || !colon[1])))
        return CS_BAD_OPTION(error, CS_OPT_PROBLEM, spelling);
    if (!cs_is_printable(spelling))
        return CS_REFUSE(error, "--problem: a name must be UTF-8 without control characters");
    if (n == 0 && !(kind->reads_file && colon))
        return CS_BAD_OPTION(error, CS_OPT_N, NULL);
    problem->name = strdup(spelling);
    if (!problem->name)
        return CS_NO_MEMORY(error);
    return kind->prepare ? kind->prepare(problem, colon ? colon + 1 : NULL, error) : COMMASIM_OK;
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
