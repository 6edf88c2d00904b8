/* The bits engine's two ways to find and adopt a generation's best offspring. */
#ifndef CS_SEARCH_H
#define CS_SEARCH_H

#include "engine/bits/filter.h"
#include "engine/bits/mutants.h"
#include "engine/engine.h"
#include "engine/rungs.h"

typedef struct {
    cs_engine_setup setup;
    cs_ladder ladder;
    cs_lambda_node spare;
    cs_rungs rungs;
    cs_mutants mutants;
    cs_string string;
    cs_string child; /* with --eval full */
    cs_point point;  /* for a problem without a landscape */
    cs_flips best_flips, flips;
    int32_t gains[CS_BLOCK_SLOTS + CS_OVERREAD];
    /* Between these numbers of ones, no offspring leaves the parent's piece of the landscape. */
    int64_t straight_from, straight_to, slope;
    commasim_status status;
    commasim_error *error;
    cs_filter filter;
} cs_search;

typedef struct {
    uint64_t offspring;
    int64_t order; /* its sign compares the offspring with the parent */
    int64_t ones;
    double fitness;
} cs_best;

/* Sets the search's status once the run is cancelled. */
static inline bool cs_search_goes_on(cs_search *search) {
    if (cs_is_cancelled(&search->setup))
        search->status = CS_CANCELLED(search->error);
    return search->status == COMMASIM_OK;
}

/* Each `start` gives the first parent's fitness. Each `best` looks at `count` offspring from
 * number `first` on, and sets the search's status if it fails. */

double cs_landscape_start(cs_search *search);
cs_best cs_landscape_best(cs_search *search, uint64_t first, uint64_t count);
void cs_landscape_adopt(cs_search *search, const cs_best *best, bool accepted);
/* Lets the kernel take the generations that fit the rest of a block, if they are ordinary ones.
 * False if it took none. */
bool cs_landscape_climb(cs_search *search, cs_progress *now);

double cs_function_start(cs_search *search);
cs_best cs_function_best(cs_search *search, uint64_t first, uint64_t count);
void cs_function_adopt(cs_search *search, const cs_best *best, bool accepted);

#endif
