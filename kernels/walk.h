/* The level engine's inner loop. The including file defines bounds_passed(row, draw).
 *
 * A generation is a chain of dependent loads, so several trials take turns to hide the latency. */

CS_INLINE bool take_step(const cs_walk *rules, cs_tally *tally, size_t step) {
    const cs_rung *rung = tally->rung;
    const int16_t *row = rung->rows + (tally->ones >> rules->shift) * CS_ROW_BOUNDS;
    size_t passed = bounds_passed(row, &tally->draws[step]);
    if (__builtin_expect(passed % 2 == 0, 0))
        return false;
    tally->evaluations += rung->offspring;
    cs_tally_count(tally, rules->changes[passed / 2]);
    return true;
}

CS_INLINE size_t walk_together(const cs_walk *restrict rules, cs_tally *restrict given,
                               size_t count, size_t steps) {
    cs_tally tallies[CS_LANES]; /* copies can stay in registers */
    size_t step = 0, stuck = count;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        tallies[i] = given[i];
    for (; step < steps; step++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++)
            if (!take_step(rules, &tallies[i], step)) {
                stuck = i;
                goto stopped;
            }
    }
    step--;
stopped:
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        tallies[i].draws += step + (i < stuck);
        tallies[i].generations += step + (i < stuck);
        given[i] = tallies[i];
    }
    return stuck;
}

static size_t walk(const cs_walk *rules, cs_tally *tallies, size_t count, size_t steps) {
    _Static_assert(CS_LANES == 4, "each count has a loop of its own");
    return count == 4   ? walk_together(rules, tallies, 4, steps)
           : count == 3 ? walk_together(rules, tallies, 3, steps)
           : count == 2 ? walk_together(rules, tallies, 2, steps)
                        : walk_together(rules, tallies, 1, steps);
}
