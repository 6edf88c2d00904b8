/* manifest.json: what a study's folder holds. docs/studies.md describes the format. */
#ifndef CS_MANIFEST_H
#define CS_MANIFEST_H

#include "study/plan.h"

enum { CS_FORMAT_VERSION = 1 };

typedef struct {
    struct json_t *parameters; /* for each column, its distinct values */
    struct json_t *cells;      /* for each cell, its rows' lead and tail */
    cs_share share;
    uint64_t seed;
    bool with_records, complete;
} cs_manifest;

/* Free the manifest even if these fail. */
CS_STATUS cs_manifest_of_plan(cs_manifest *manifest, const cs_plan *plan, commasim_error *error);
CS_STATUS cs_manifest_read(cs_manifest *manifest, const char *folder, commasim_error *error);
CS_STATUS cs_manifest_write(const cs_manifest *manifest, const char *folder, commasim_error *error);
void cs_manifest_free(cs_manifest *manifest);

bool cs_has_manifest(const char *folder);
size_t cs_manifest_cells(const cs_manifest *manifest);
const char *cs_manifest_lead(const cs_manifest *manifest, size_t cell);
const char *cs_manifest_tail(const cs_manifest *manifest, size_t cell);

/* Whether this line, newline included, is a whole row of that trial. */
bool cs_manifest_has_row(const cs_manifest *manifest, size_t cell, uint64_t trial, const char *line,
                         size_t length);

/* Names the first parameter in which the study in `folder` differs from `other`'s. */
CS_STATUS cs_manifest_match(const cs_manifest *stored, const char *folder,
                            const cs_manifest *wanted, const char *other, commasim_error *error);

#endif
