/* Sorts the rows of a CSV file into cells, however another program has respelled their numbers. */
#ifndef CS_CELL_INDEX_H
#define CS_CELL_INDEX_H

#include "base/csv.h"
#include "base/names.h"
#include "model/cell.h"

typedef struct {
    int columns[CS_FIELD_COUNT];
    cs_names spellings, cells;
    size_t *cell_of_spelling, spelling_capacity;
    cs_label *labels; /* by cell; each one's fields share an allocation */
    size_t label_capacity;
    cs_text spelling, previous;
    size_t cell; /* of the row last looked up */
} cs_cell_index;

/* Leaves out of the labels the column named `ignored`, unless that is NULL. */
void cs_cell_index_open(cs_cell_index *index, const cs_csv *csv, const char *ignored);
/* Sets index->cell from the current row. */
CS_STATUS cs_cell_index_look_up(cs_cell_index *index, cs_csv *csv, commasim_error *error);
void cs_cell_index_close(cs_cell_index *index);

/* A copy that one call of cs_label_free releases. False if memory is short. */
COMMASIM_CHECKED bool cs_label_copy(cs_label *copy, const cs_label *label);
void cs_label_free(cs_label *copy);

#endif
