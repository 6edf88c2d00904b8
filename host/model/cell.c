#include "model/cell.h"

#include <string.h>
#include <xxhash.h>

static const cs_algorithm algorithms[] = {
    {"sa-comma", false, cs_success_rule},
    {"sa-plus", true, cs_success_rule},
    {"comma", false, NULL},
    {"plus", true, NULL},
};

const cs_algorithm *cs_algorithm_named(const char *name) {
    for (size_t i = 0; i < CS_COUNT(algorithms); i++)
        if (strcmp(algorithms[i].name, name) == 0)
            return &algorithms[i];
    return NULL;
}

cs_key cs_trial_key(cs_stream stream, uint64_t trial) {
    const uint64_t words[] = {stream.low, stream.high, trial};
    XXH128_hash_t hash = XXH3_128bits(words, sizeof words);
    return (cs_key){(uint32_t)hash.low64, (uint32_t)(hash.low64 >> 32), (uint32_t)hash.high64};
}
