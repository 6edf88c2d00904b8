#include "study/plan.h"

#include "engine/engine.h"

#include <omp.h>
#include <string.h>

enum { THREAD_LIMIT = 1024 };

static bool parse_shard(const char *text, cs_share *share) {
    cs_spelling first = {0};
    const char *slash = strchr(text, '/');
    cs_u128 shard, shards;
    if (!slash || (size_t)(slash - text) >= sizeof first.text || strchr(slash + 1, '/'))
        return false;
    memcpy(first.text, text, (size_t)(slash - text));
    if (!cs_parse_count(first.text, &shard) || !cs_parse_count(slash + 1, &shards))
        return false;
    share->shard = (uint64_t)shard;
    share->shards = (uint64_t)shards;
    return shard < shards && shards <= CS_SHARD_LIMIT;
}

static commasim_status read_share(const commasim_options *options, cs_share *share,
                                  commasim_error *error) {
    const char *shard = cs_option_text(options, CS_OPT_SHARD);
    CS_TRY(cs_option_count(options, CS_OPT_TRIALS, 1, CS_TRIAL_LIMIT, &share->trials, error));
    CS_TRY(cs_option_count(options, CS_OPT_FIRST_TRIAL, 0, UINT64_C(1) << 63, &share->first_trial,
                           error));
    if (!parse_shard(shard, share))
        return CS_BAD_OPTION(error, CS_OPT_SHARD, shard);
    if (share->shards > 1 && !cs_option_given(options, CS_OPT_SEED))
        return CS_REFUSE(error, "--shard needs --seed, so that all the parts share one");
    return COMMASIM_OK;
}

static commasim_status read_storage(cs_plan *plan, commasim_error *error) {
    const commasim_options *options = plan->options;
    const char *folder;
    int levels;
    CS_TRY(cs_option_choice(options, CS_OPT_LEVELS, &levels, error));
    plan->with_records = levels == 1;
    if (cs_option_given(options, CS_OPT_STUDY_OUT))
        return cs_option_required(options, CS_OPT_STUDY_OUT, &folder, error);
    return plan->with_records
               ? CS_REFUSE(error, "--levels needs --out DIR, to store the records in")
               : COMMASIM_OK;
}

commasim_status cs_plan_make(cs_plan *plan, const commasim_options *options,
                             commasim_error *error) {
    *plan = (cs_plan){.options = options, .threads = (uint64_t)omp_get_max_threads()};
    uint64_t seed = 0;
    CS_TRY(cs_options_check(options, "run", error));
    CS_TRY(cs_sweep_make(&plan->sweep, options, error));
    CS_TRY(read_share(options, &plan->share, error));
    CS_TRY(read_storage(plan, error));
    if (cs_option_given(options, CS_OPT_SEED))
        CS_TRY(cs_option_count(options, CS_OPT_SEED, 0, UINT64_MAX, &seed, error));
    if (cs_option_given(options, CS_OPT_THREADS))
        CS_TRY(cs_option_count(options, CS_OPT_THREADS, 1, THREAD_LIMIT, &plan->threads, error));
    cs_plan_set_seed(plan, seed);
    for (size_t i = 0; i < plan->sweep.count; i++) {
        CS_TRY(cs_engine_check(&plan->sweep.cells[i], options, error));
        if (plan->sweep.cells[i].problem->one_at_a_time)
            plan->threads = 1;
    }
    CS_TRY(cs_backend_open(&plan->backend, options, error));
    if (plan->backend.device) /* its launches are what runs trials side by side */
        plan->threads = 1;
    return COMMASIM_OK;
}

void cs_plan_set_seed(cs_plan *plan, uint64_t seed) {
    for (size_t i = 0; i < plan->sweep.count; i++)
        plan->sweep.cells[i].seed = seed;
}

void cs_plan_free(cs_plan *plan) {
    cs_backend_close(&plan->backend);
    cs_sweep_free(&plan->sweep);
}
