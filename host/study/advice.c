#include "study/advice.h"

#include <inttypes.h>
#include <unistd.h>

/* On the way to an optimum that single flips reach, lambda stays within a few times e n. */
enum { RUNAWAY_LAMBDA = 64 };

void cs_advise_on_threads(const cs_team *team, uint64_t wanted) {
    const commasim_options *options = team->plan->options;
    unsigned cores = cs_usable_cores(), threads = (unsigned)team->threads.threads;
    unsigned all = threads * (unsigned)CS_MAX(options->cluster.ranks_on_cores, 1);
    if (threads < wanted)
        cs_notify(&options->watch, "the system cannot make %" PRIu64 " threads, so this runs on %u",
                  wanted, threads);
    else if (all > cores)
        cs_notify(&options->watch,
                  "%u threads share %u %s, which is all that this process may use%s", all, cores,
                  cores == 1 ? "core" : "cores",
                  options->cluster.ranks > 1
                      ? "; mpirun's --bind-to none, or --map-by slot:PE=N, gives a rank more"
                      : "");
    else if (options->cluster.ranks > 1 &&
             (long)cores * options->cluster.ranks < sysconf(_SC_NPROCESSORS_ONLN) &&
             !cs_option_given(options, CS_OPT_THREADS))
        cs_notify(&options->watch,
                  "this rank is bound to %u of %ld cores; mpirun's --bind-to none frees the rest",
                  cores, sysconf(_SC_NPROCESSORS_ONLN));
}

static void name_faster_engine(cs_adviser *adviser, const cs_cell *cell) {
    int fastest = cs_fastest_engine(cell);
    if (adviser->has_named_engine || fastest == cell->engine || cell->engine == CS_ENGINE_SKIP)
        return;
    adviser->has_named_engine = true;
    cs_notify(&adviser->team->plan->options->watch,
              "--engine %s draws trials from the same distribution, many times faster",
              cs_word_at(cs_parameters[CS_FIELD_ENGINE].info.allows, fastest).text);
}

static void name_runaway_lambda(cs_adviser *adviser, const cs_cell *cell, const cs_beacon *beacon) {
    double lambda = beacon->lambda;
    if (adviser->has_named_lambda || lambda < RUNAWAY_LAMBDA * (double)cell->n ||
        lambda < 4 * cs_ratio_real(cell->lambda) || !cs_lambda_is_free(cell))
        return;
    adviser->has_named_lambda = true;
    cs_warn(&adviser->team->plan->options->watch,
            "a trial of %s at n = %" PRIu64
            " is stuck at fitness %s, short of %s, and lambda has grown to %s. "
            "It may never end: --max-evaluations sets a budget, --lambda-max auto resets lambda, "
            "and --target lowers the aim",
            cell->problem->name, cell->n, cs_spell_real(beacon->fitness).text,
            cs_spell_real(cell->target).text, cs_spell_rounded(lambda, 2).text);
}

void cs_advise(cs_adviser *adviser) {
    if (cs_seconds() < adviser->next_look)
        return;
    adviser->next_look = cs_seconds() + 1;
    adviser->looks++;
    for (int i = 0; i < adviser->team->threads.threads; i++) {
        const cs_beacon *beacon = &adviser->team->beacons[i];
        const cs_cell *cell = beacon->cell;
        if (cell && adviser->looks > 2)
            name_faster_engine(adviser, cell);
        if (cell && adviser->seen[i].trial == beacon->trial + 1 &&
            beacon->generations - adviser->seen[i].generations < 8)
            name_runaway_lambda(adviser, cell, beacon);
        adviser->seen[i].trial = beacon->trial + 1;
        adviser->seen[i].generations = beacon->generations;
    }
}
