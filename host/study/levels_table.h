/* The rows of levels.csv. */
#ifndef CS_LEVELS_TABLE_H
#define CS_LEVELS_TABLE_H

#include "base/text.h"
#include "engine/records.h"

extern const char cs_record_columns[];
/* A CSV row for each level that some trial met, between `lead` and `tail`. */
void cs_records_print(const cs_records *records, const char *lead, const char *tail, cs_text *out);

#endif
