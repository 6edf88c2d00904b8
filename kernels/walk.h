/* The level engine's inner loop. The including file defines bounds_passed(row, draw).
 *
 * A generation is a chain of dependent loads, so several trials take turns to hide the latency. */

CS_INLINE bool take_step(const cs_walk *rules, cs_walker *walker, size_t step) {
    const cs_rung *rung = walker->rung;
    const int16_t *row = rung->rows + (walker->ones >> rules->shift) * CS_ROW_BOUNDS;
    size_t passed = bounds_passed(row, &walker->draws[step]);
    if (__builtin_expect(passed % 2 == 0, 0))
        return false;
    walker->evaluations += rung->offspring;
    cs_walker_count(walker, rules->gain[passed], passed > 1 - 2 * CS_LOWEST_GAIN);
    return true;
}

CS_INLINE size_t stop_at(cs_walker *walkers, size_t count, size_t step, size_t stuck) {
    for (size_t i = 0; i < count; i++) {
        walkers[i].draws += step + (i < stuck);
        walkers[i].generations += step + (i < stuck);
    }
    return stuck;
}

CS_INLINE size_t walk_together(const cs_walk *restrict rules, cs_walker *restrict walkers,
                               size_t count, size_t steps) {
    for (size_t step = 0; step < steps; step++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++)
            if (!take_step(rules, &walkers[i], step))
                return stop_at(walkers, count, step, i);
    }
    return stop_at(walkers, count, steps - 1, count);
}

static size_t walk(const cs_walk *rules, cs_walker *walkers, size_t count, size_t steps) {
    if (count == CS_WALKERS)
        return walk_together(rules, walkers, CS_WALKERS, steps);
    if (count > 1)
        return walk_together(rules, walkers, count, steps);
    cs_walker alone = *walkers; /* a copy can stay in registers */
    size_t stuck = walk_together(rules, &alone, 1, steps);
    *walkers = alone;
    return stuck;
}
