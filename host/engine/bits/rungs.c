#include "engine/bits/rungs.h"

commasim_status cs_rungs_open(cs_rungs *rungs, cs_ladder *ladder, commasim_error *error) {
    *rungs = (cs_rungs){ladder, malloc(CS_LADDER_NODES * sizeof(cs_rung)), 0};
    return rungs->at ? COMMASIM_OK : CS_NO_MEMORY(error);
}

bool cs_rungs_connect(cs_rungs *rungs, cs_lambda_node *node) {
    cs_ladder *ladder = rungs->ladder;
    /* A connected node has both its successors, so a full ladder has nothing more to offer. */
    if (node->offspring >= CS_DEAD_END || ladder->count + 2 > CS_LADDER_NODES)
        return false;
    size_t failure = cs_ladder_next(ladder, node, false, NULL)->number;
    size_t success = cs_ladder_next(ladder, node, true, NULL)->number;
    for (; rungs->count < ladder->count; rungs->count++)
        rungs->at[rungs->count] = (cs_rung){.offspring = CS_DEAD_END};
    rungs->at[node->number] = (cs_rung){
        (uint64_t)node->offspring, node->shown, {&rungs->at[failure], &rungs->at[success]}};
    return true;
}
