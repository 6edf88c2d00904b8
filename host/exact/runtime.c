#include "exact/runtime.h"

#include "exact/elimination.h"
#include "model/law.h"

#include <math.h>

#define FIRST_TOLERANCE 1e-15
#define COARSE_TOLERANCE 1e-9
#define FINEST_TOLERANCE 1e-250
#define SMALL_ERROR 1e-9
#define CHEAP_WORK 3e7

static long double ratio(cs_wide a, cs_wide b) {
    return b.part > 0 ? cs_wide_real(cs_wide_over(a, b)) : 0;
}

/* With cost c, visits v and totals t, the mean is the sum of v c, and the second moment that of
 * v c (2 t - c). Returns the largest total, relative to the mean. */
static long double find_moments(const cs_runtime *runtime, const cs_factors *factors,
                                bool by_offspring, cs_wide *totals, cs_exact_moments *moments) {
    const cs_chain *chain = &runtime->chain;
    for (size_t i = 0; i < chain->count; i++)
        totals[i] = cs_wide_of(by_offspring ? chain->states[i].offspring : 1);
    cs_solve_totals(factors, totals);
    cs_wide mean = {0, 0}, second = {0, 0};
    for (size_t i = 0; i < chain->count; i++) {
        cs_wide cost = cs_wide_of(by_offspring ? chain->states[i].offspring : 1);
        cs_wide spent = cs_wide_times(runtime->visits[i], cost);
        mean = cs_wide_plus(mean, spent);
        second = cs_wide_add_scaled(second, cs_wide_times(spent, totals[i]),
                                    (double)(2 - ratio(cost, totals[i])));
    }
    long double largest = 0;
    for (size_t i = 0; i < chain->count; i++)
        largest = fmaxl(largest, ratio(totals[i], mean));
    long double variance = ratio(second, cs_wide_times(mean, mean)) - 1;
    *moments = (cs_exact_moments){mean, cs_wide_times(mean, cs_wide_of(sqrtl(fmaxl(variance, 0))))};
    return largest;
}

static commasim_status read_off(cs_runtime *runtime, const cs_factors *factors,
                                commasim_error *error) {
    const cs_chain *chain = &runtime->chain;
    runtime->visits = calloc(2 * chain->count + 1, sizeof(cs_wide));
    if (!runtime->visits)
        return CS_NO_MEMORY(error);
    cs_wide *totals = runtime->visits + chain->count, cut_moves = {0, 0};
    for (size_t i = 0; i < chain->count; i++)
        runtime->visits[i] = chain->states[i].start;
    cs_solve_visits(factors, runtime->visits);
    for (size_t i = 0; i < chain->count; i++)
        cut_moves = cs_wide_add_scaled(cut_moves, runtime->visits[i], chain->states[i].cut);
    /* Each time that a cut move would be taken, it can change the total by about the largest one.
     */
    long double largest =
        fmaxl(find_moments(runtime, factors, false, totals, &runtime->generations),
              find_moments(runtime, factors, true, totals, &runtime->evaluations));
    runtime->truncation_error = (double)fminl(cs_wide_real(cut_moves) * largest, 1);
    runtime->error_is_bound = true;
    runtime->work = factors->work + 100 * (double)chain->edge_count;
    return COMMASIM_OK;
}

static commasim_status solve(cs_runtime *runtime, const cs_chain_request *request,
                             commasim_error *error) {
    *runtime = (cs_runtime){0};
    CS_TRY(cs_chain_build(&runtime->chain, request, error));
    cs_factors factors;
    commasim_status status = cs_eliminate(&factors, &runtime->chain, request, error);
    if (!status)
        status = read_off(runtime, &factors, error);
    cs_factors_free(&factors);
    return status;
}

static void compare(cs_runtime *finer, const cs_runtime *coarser) {
    double change =
        (double)fmaxl(fabsl(ratio(coarser->generations.mean, finer->generations.mean) - 1),
                      fabsl(ratio(coarser->evaluations.mean, finer->evaluations.mean) - 1));
    finer->error_is_bound = finer->truncation_error <= SMALL_ERROR;
    if (!finer->error_is_bound)
        finer->truncation_error = fmax(change, 1e-15);
}

/* Solves again at another tolerance, and keeps the finer of the two solutions. */
static commasim_status cross_check(cs_runtime *runtime, const cs_chain_request *request,
                                   bool is_finer, commasim_error *error) {
    cs_runtime other;
    commasim_status status = solve(&other, request, error);
    if (!status && is_finer) {
        cs_runtime coarser = *runtime;
        *runtime = other;
        other = coarser;
    }
    if (!status)
        compare(runtime, &other);
    cs_runtime_free(&other);
    return status;
}

commasim_status cs_runtime_check(const cs_cell *cell, double most_bytes, commasim_error *error) {
    if (cell->algorithm->generation)
        return CS_REFUSE(
            error,
            "--algorithm %s: exact takes sa-comma, sa-plus, comma and plus; use `commasim run`",
            cell->algorithm->name);
    CS_TRY(cs_law_check(cell, "exact", "`commasim run`", error));
    if (cell->noise.kind == CS_GAUSSIAN_NOISE)
        return CS_REFUSE(error, "--noise %s: exact takes bit and bitwise noise; use `commasim run`",
                         cell->noise.name);
    return cs_chain_may_fit(&(cs_chain_request){cell, FIRST_TOLERANCE, most_bytes, NULL}, error);
}

commasim_status cs_runtime_solve(cs_runtime *runtime, const cs_cell *cell, double most_bytes,
                                 cs_progress_meter *meter, commasim_error *error) {
    cs_chain_request request = {cell, FIRST_TOLERANCE, most_bytes, meter};
    CS_TRY(solve(runtime, &request, error));
    if (runtime->truncation_error > SMALL_ERROR && runtime->work > CHEAP_WORK) {
        cs_chain_request coarse = {cell, COARSE_TOLERANCE, most_bytes, meter};
        CS_TRY(cross_check(runtime, &coarse, false, error));
    }
    while (request.tolerance > FINEST_TOLERANCE &&
           (runtime->truncation_error > SMALL_ERROR ||
            (!runtime->error_is_bound && runtime->work < CHEAP_WORK))) {
        request.tolerance = fmax(request.tolerance * request.tolerance * 1e7, FINEST_TOLERANCE);
        commasim_status status = cross_check(runtime, &request, true, error);
        runtime->wants_more_memory = status == COMMASIM_BAD_INPUT;
        if (runtime->wants_more_memory) /* the error found so far stands */
            break;
        CS_TRY(status);
    }
    return COMMASIM_OK;
}

void cs_runtime_free(cs_runtime *runtime) {
    cs_chain_free(&runtime->chain);
    free(runtime->visits);
    runtime->visits = NULL;
}
