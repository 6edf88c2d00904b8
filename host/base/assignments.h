/* Text such as "alpha=20;k=3", in which rows keep the constants of --let. A space may stand for the
 * semicolon. Text without an equals sign has no assignments. */
#ifndef CS_ASSIGNMENTS_H
#define CS_ASSIGNMENTS_H

#include "base/text.h"

typedef struct {
    char name[32], value[256]; /* longer ones are cut short */
} cs_assignment;

/* Reads the one at *at, and moves past it. False if there is none. */
bool cs_next_assignment(const char **at, cs_assignment *assignment);
/* The value, in `room`; "" if the name has none. */
const char *cs_assigned_value(const char *text, const char *name, cs_assignment *room);
/* Adds to `all` those of `more` whose names it lacks, but for `except`, which may be NULL. */
void cs_join_assignments(cs_text *all, const char *more, const char *except);

/* Whether they are equal but for the order of their assignments. */
bool cs_same_assignments(const char *a, const char *b);

#endif
