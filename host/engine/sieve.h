/* Near the optimum of a long string, few bits can still gain. A sieve that fits the cache says
 * where they may be, and spares most darts a trip to memory. It changes no result. */
#ifndef CS_SIEVE_H
#define CS_SIEVE_H

#include "engine/bit_string.h"

enum { CS_SIEVE_WORDS = 1 << 17 };

typedef struct {
    uint64_t lacking; /* bits that lacked the wanted value when it was made */
    uint32_t words[CS_SIEVE_WORDS];
} cs_sieve;

/* Gives the string this sieve, or makes it afresh, whenever that pays. */
void cs_sieve_offer(cs_sieve *sieve, cs_string *string);
/* Every flip of a string that has a sieve must be noted. It may lose the sieve then. */
void cs_sieve_note(cs_string *string, const cs_flips *flips);

#endif
