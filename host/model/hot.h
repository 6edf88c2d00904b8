/* Hot bits: an offspring that flips none of them is no better than its parent. */
#ifndef CS_HOT_H
#define CS_HOT_H

#include "base/base.h"
#include "kernels.h"

/* To draw a hot bit from, there is a list too. It keeps bits that have cooled until they are met.
 */
typedef struct {
    uint32_t *words;
    uint64_t count;
    uint32_t *list, *is_listed; /* NULL if no list is kept */
    uint64_t listed;
} cs_hot;

CS_INLINE void cs_hot_set(cs_hot *hot, uint32_t position, bool is_hot) {
    uint32_t changes = cs_bit(hot->words, position) ^ is_hot;
    hot->words[position / 32] ^= changes << position % 32;
    hot->count += is_hot ? changes : -(uint64_t)changes;
    if (hot->list && is_hot && !cs_bit(hot->is_listed, position)) {
        cs_flip(hot->is_listed, position);
        hot->list[hot->listed++] = position;
    }
}

#endif
