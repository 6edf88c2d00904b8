#include "study/cell_index.h"

#include "config/options.h"

#include <string.h>

void cs_cell_index_open(cs_cell_index *index, const cs_csv *csv, const char *ignored) {
    *index = (cs_cell_index){0};
    int skipped = ignored ? cs_csv_find(csv, ignored) : CS_NO_COLUMN;
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++) {
        int column = cs_csv_find(csv, cs_field_names[field]);
        index->columns[field] = column == skipped ? CS_NO_COLUMN : column;
    }
}

static void join(const cs_label *label, cs_text *joined) {
    cs_text_clear(joined);
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        cs_text_add_bytes(joined, label->fields[field], strlen(label->fields[field]) + 1);
}

bool cs_label_copy(cs_label *copy, const cs_label *label) {
    cs_text joined = {0};
    join(label, &joined);
    if (joined.failed) {
        cs_text_free(&joined);
        return false;
    }
    const char *at = joined.data;
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++, at += strlen(at) + 1)
        copy->fields[field] = at;
    return true;
}

void cs_label_free(cs_label *copy) {
    free((char *)copy->fields[0]);
}

/* The one word that a numeric field may hold instead; NULL for a field of text. */
static const char *word_allowed(cs_field field) {
    switch (field) {
    case CS_FIELD_PROBLEM:
    case CS_FIELD_ALGORITHM:
    case CS_FIELD_ENGINE:
    case CS_FIELD_ARITHMETIC:
        return NULL;
    case CS_FIELD_START:
        return "random";
    case CS_FIELD_TARGET:
        return "optimum";
    default:
        return field >= CS_FIELD_LAMBDA_MAX ? "none" : "";
    }
}

static commasim_status respell(cs_csv *csv, cs_field field, int column, cs_spelled_cell *cell,
                               commasim_error *error) {
    const char *text = cs_csv_text(csv, column), *word = word_allowed(field);
    cs_spelling *room = &cell->room[field];
    cs_ratio ratio;
    cs_u128 count;
    double real;
    bool is_fraction = (field >= CS_FIELD_S && field <= CS_FIELD_C) || field == CS_FIELD_TARGET;
    cell->label.fields[field] = text;
    if (field == CS_FIELD_ARITHMETIC && column != CS_NO_COLUMN && strcmp(text, "exact") != 0 &&
        strcmp(text, "double") != 0)
        return CS_BAD_LINE(&csv->lines, error,
                           "lambda_arithmetic is \"%.60s\", not exact or double", text);
    if (!cs_is_printable(text))
        return CS_BAD_LINE(&csv->lines, error, "%s is not UTF-8 text; save the file as UTF-8",
                           cs_field_names[field]);
    if (!word || !*text || strcmp(text, word) == 0)
        return COMMASIM_OK;
    cell->label.fields[field] = room->text;
    if (!is_fraction) {
        CS_TRY(cs_csv_count(csv, column, &count, error));
        *room = cs_spell_count(count);
    } else if (field != CS_FIELD_TARGET &&
               cs_parse_ratio(cs_csv_number_text(csv, column), &ratio)) {
        *room = cs_spell_ratio(ratio);
    } else {
        CS_TRY(cs_csv_real(csv, column, &real, error));
        *room = cs_spell_real(real);
    }
    return COMMASIM_OK;
}

static commasim_status add_spelling(cs_cell_index *index, cs_csv *csv, size_t spelling,
                                    commasim_error *error) {
    cs_spelled_cell cell;
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        CS_TRY(respell(csv, field, index->columns[field], &cell, error));
    size_t known = index->cells.count;
    if (spelling >= (size_t)4 * CS_LIST_LIMIT || known > CS_LIST_LIMIT)
        return CS_BAD_LINE(&csv->lines, error, "more than %d cells", CS_LIST_LIMIT);
    join(&cell.label, &index->previous);
    if (index->previous.failed || !CS_RESERVE(index->labels, index->label_capacity, known + 1) ||
        !CS_RESERVE(index->cell_of_spelling, index->spelling_capacity, spelling + 1))
        return CS_NO_MEMORY(error);
    size_t number = cs_names_add(&index->cells, index->previous.data, index->previous.length);
    if (number == CS_NO_NAME ||
        (number == known && !cs_label_copy(&index->labels[known], &cell.label)))
        return CS_NO_MEMORY(error);
    index->cell_of_spelling[spelling] = number;
    return COMMASIM_OK;
}

commasim_status cs_cell_index_look_up(cs_cell_index *index, cs_csv *csv, commasim_error *error) {
    cs_label written;
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        written.fields[field] =
            index->columns[field] == CS_NO_COLUMN ? "" : csv->fields[index->columns[field]];
    join(&written, &index->spelling);
    cs_text now = index->spelling;
    if (now.failed)
        return CS_NO_MEMORY(error);
    if (now.length == index->previous.length &&
        memcmp(now.data, index->previous.data, now.length) == 0)
        return COMMASIM_OK;
    size_t known = index->spellings.count,
           spelling = cs_names_add(&index->spellings, now.data, now.length);
    if (spelling == CS_NO_NAME)
        return CS_NO_MEMORY(error);
    if (spelling == known)
        CS_TRY(add_spelling(index, csv, spelling, error));
    index->cell = index->cell_of_spelling[spelling];
    index->spelling = index->previous;
    index->previous = now;
    return COMMASIM_OK;
}

void cs_cell_index_close(cs_cell_index *index) {
    for (size_t cell = 0; cell < index->cells.count; cell++)
        cs_label_free(&index->labels[cell]);
    free(index->labels);
    free(index->cell_of_spelling);
    cs_names_free(&index->spellings);
    cs_names_free(&index->cells);
    cs_text_free(&index->spelling);
    cs_text_free(&index->previous);
}
