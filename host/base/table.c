#include "base/table.h"

#include <math.h>
#include <string.h>

commasim_table *cs_table_new(void) {
    return calloc(1, sizeof(commasim_table));
}

void commasim_table_free(commasim_table *table) {
    if (!table)
        return;
    cs_text_free(&table->pool);
    free(table->names);
    free(table->cells);
    free(table);
}

static size_t keep(commasim_table *table, const char *text) {
    size_t offset = table->pool.length;
    cs_text_add_bytes(&table->pool, text, strlen(text) + 1);
    return offset;
}

void cs_table_text(commasim_table *table, const char *column, const char *text) {
    if (!table)
        return;
    if (!CS_RESERVE(table->names, table->names_capacity, table->columns + 1) ||
        !CS_RESERVE(table->cells, table->cells_capacity, table->cell_count + 1)) {
        table->pool.failed = true;
        return;
    }
    if (table->rows == 0)
        table->names[table->columns++] = keep(table, column);
    table->cells[table->cell_count++] = keep(table, text);
}

void cs_table_label(commasim_table *table, const char *column, const char *text) {
    cs_table_text(table, column, text);
    if (table && table->rows == 0)
        table->label_columns = table->columns;
}

void cs_table_count(commasim_table *table, const char *column, cs_u128 value) {
    cs_table_text(table, column, cs_spell_count(value).text);
}

void cs_table_real(commasim_table *table, const char *column, double value) {
    cs_spelling spelling = cs_spell_rounded(value, 15);
    cs_table_text(table, column, isnan(value) ? "" : spelling.text);
}

void cs_table_end_row(commasim_table *table) {
    if (table)
        table->rows++;
}

commasim_status cs_table_finish(commasim_table *table, commasim_status status,
                                commasim_table **result, commasim_error *error) {
    if (!status && (!table || table->pool.failed))
        status = CS_NO_MEMORY(error);
    *result = status ? NULL : table;
    if (status)
        commasim_table_free(table);
    return status;
}

size_t commasim_table_rows(const commasim_table *table) {
    return table->rows;
}

const char *commasim_table_column(const commasim_table *table, size_t column) {
    return column < table->columns ? table->pool.data + table->names[column] : NULL;
}

const char *commasim_table_cell(const commasim_table *table, size_t row, size_t column) {
    if (row >= table->rows || column >= table->columns)
        return NULL;
    return table->pool.data + table->cells[row * table->columns + column];
}

const char *cs_table_get(const commasim_table *table, size_t row, const char *column) {
    for (size_t i = 0; i < table->columns; i++)
        if (strcmp(table->pool.data + table->names[i], column) == 0)
            return commasim_table_cell(table, row, i);
    return NULL;
}

double cs_table_get_real(const commasim_table *table, size_t row, const char *column) {
    const char *text = cs_table_get(table, row, column);
    double value;
    return text && cs_parse_real(text, &value) ? value : (double)NAN;
}
