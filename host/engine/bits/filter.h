/* Near the optimum of a long string, few bits can still gain. A filter that fits the cache says
 * where they may be, and spares most darts a trip to memory. It changes no result. */
#ifndef CS_FILTER_H
#define CS_FILTER_H

#include "engine/bits/bit_string.h"

enum { CS_FILTER_WORDS = 1 << 17 };

typedef struct {
    uint64_t lacking; /* bits that lacked the wanted value when it was made */
    uint32_t words[CS_FILTER_WORDS];
} cs_filter;

/* Gives the string this filter, or makes it afresh, whenever that pays. */
void cs_filter_offer(cs_filter *filter, cs_string *string);
/* Every flip of a string that has a filter must be noted. It may lose the filter then. */
void cs_filter_note(cs_string *string, const cs_flips *flips);

#endif
