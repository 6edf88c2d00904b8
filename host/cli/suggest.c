/* "Did you mean". */
#include "cli/cli.h"

#include <string.h>

enum { LONGEST = 40 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps, whatever the capitals. */
static size_t edits(const char *a, size_t a_length, const char *b) {
    size_t b_length = least(strlen(b), LONGEST), cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            cost[i][j] = i + j;
            if (i > 0 && j > 0)
                cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                                   cost[i - 1][j - 1] + ((a[i - 1] | ' ') != (b[j - 1] | ' ')));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

void cli_consider(cli_suggestion *best, const char *typed, const char *name) {
    size_t length = least(strcspn(typed, "="), LONGEST), distance = edits(typed, length, name);
    char part[LONGEST + 1] = "", start[LONGEST + 1] = "";
    snprintf(start, length + 1, "%s", name);
    memcpy(part, typed, length);
    bool is_near = 3 * distance <= length;
    /* An abbreviation comes after any near miss. */
    if (!is_near && length > 2 && (strstr(name, part) || edits(typed, length, start) <= length / 5))
        distance += LONGEST;
    else if (!is_near)
        return;
    if (!best->name || distance < best->distance)
        *best = (cli_suggestion){name, distance};
}
