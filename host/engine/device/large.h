/* Selection in generations that are too large for one work item. Work-groups score the blocks, and
 * the trial's own item then looks at just those that can hold the first best offspring. */
#ifndef CS_LARGE_H
#define CS_LARGE_H

#include "engine/device/model.h"
#include "engine/device/pace.h"

/* One trial's generation. Zero it before use, and free its blocks. */
typedef struct {
    uint64_t end;    /* of its offspring; 0 until it starts */
    uint64_t scored; /* the offspring before this one are */
    cs_i128 best;
    uint64_t *blocks; /* to look at, in order: doubled, plus 1 if their score is unknown */
    size_t count, capacity, looked;
} cs_large_generation;

/* Takes every waiting trial a step on. `generations` is by the trials' rows. */
CS_STATUS cs_serve_large(const cs_device_model *model, cs_device *device, cs_pace *pace,
                         cs_device_trial *trials, size_t count, cs_large_generation *generations,
                         commasim_error *error);

#endif
