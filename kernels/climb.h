/* The bits engine's inner loop. The including file defines pick_best and climb_window. */

static void climb(const cs_climb *restrict given, const cs_block *restrict block,
                  cs_walker *restrict out) {
    const cs_climb rules = *given;
    cs_walker walker = *out;
    size_t slot = rules.from;
    while (slot + walker.rung->offspring <= rules.to && cs_climb_goes_on(&rules, &walker)) {
        size_t used = climb_window(&rules, block, &walker, slot),
               end = slot + walker.rung->offspring;
        slot += used;
        if (used > 0)
            continue;
        cs_pick best = pick_best(&rules.parent, block, (uint32_t)slot, (uint32_t)end,
                                 (cs_pick){CS_NO_GAIN, 0});
        bool accepted = best.gain >= rules.least_gain;
        for (uint32_t dart = block->start[best.slot];
             accepted && dart < block->start[best.slot + 1]; dart++)
            cs_climb_flip(&rules, block->position[dart]);
        cs_walker_count(&walker, cs_change_of(accepted ? best.gain : 0, best.gain > 0));
        walker.generations++;
        slot = end;
    }
    walker.evaluations = slot - rules.from;
    *out = walker;
}
