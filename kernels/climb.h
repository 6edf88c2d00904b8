/* The bits engine's inner loop. The including file defines pick_best and climb_window. */

static void climb(const cs_climb *restrict given, const cs_block *restrict block,
                  cs_tally *restrict out) {
    const cs_climb rules = *given;
    cs_tally tally = *out;
    size_t slot = rules.from;
    while (slot + tally.rung->offspring <= rules.to && cs_climb_goes_on(&rules, &tally)) {
        size_t used = climb_window(&rules, block, &tally, slot), end = slot + tally.rung->offspring;
        slot += used;
        if (used > 0)
            continue;
        cs_pick best = pick_best(&rules.parent, block, (uint32_t)slot, (uint32_t)end,
                                 (cs_pick){CS_NO_GAIN, 0});
        bool accepted = best.gain >= rules.least_gain;
        for (uint32_t dart = block->start[best.slot];
             accepted && dart < block->start[best.slot + 1]; dart++)
            cs_climb_flip(&rules, block->position[dart]);
        cs_tally_count(&tally, cs_change_of(accepted ? best.gain : 0, best.gain > 0));
        tally.generations++;
        slot = end;
    }
    tally.evaluations = slot - rules.from;
    *out = tally;
}
