#ifndef CS_MUTATION_H
#define CS_MUTATION_H

#include "model/cell.h"

/* The darts that flip each of n bits with probability c/n. n is below 2^32. */
cs_mutation cs_mutation_of(uint64_t n, cs_ratio c);

#endif
