/* A study's folder, open for writing. Rows and records each know how many trials they cover, so
 * after a crash whichever is behind catches up. */
#ifndef CS_STORE_H
#define CS_STORE_H

#include "study/row_log.h"
#include "study/work.h"

typedef struct {
    const char *folder;
    int lock;
    cs_manifest manifest;
    cs_row_log log;
    bool had_rows;
    cs_records *records; /* of `records_cell` */
    size_t records_cell;
    bool records_changed;
    double next_checkpoint;
} cs_store;

/* Gives the plan a stored study's seed, unless it was given one. Close the store even if this
 * fails. */
CS_STATUS cs_store_open(cs_store **store, cs_plan *plan, commasim_error *error);
/* Writes what is left of a cell as two spans, which may be empty. */
void cs_store_remaining(cs_store *store, size_t cell, cs_span *spans);
CS_STATUS cs_store_add(cs_store *store, const commasim_batch *batch, cs_result *result,
                       commasim_error *error);
/* Makes all that was added safe. */
CS_STATUS cs_store_checkpoint(cs_store *store, commasim_error *error);
CS_STATUS cs_store_finish(cs_store *store, commasim_error *error);
void cs_store_close(cs_store *store);

#endif
