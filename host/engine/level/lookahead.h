/* Lets the kernel's lanes work on one long trial.
 *
 * Its draws are indexed by generation, and an entry of the table spans many levels. So a lane can
 * take a later burst of it, from a guess at the node and the level. The guessed node comes from a
 * short walk up to that burst, since two walks on the same draws soon meet. A burst is used only if
 * the trial really gets there with that node, and stays in the guessed band. It is then just what
 * the trial would have done, so this changes no row. */
#ifndef CS_LOOKAHEAD_H
#define CS_LOOKAHEAD_H

#include "engine/level/trial.h"

typedef struct cs_lookahead cs_lookahead;

/* NULL if it would not pay for this cell, or if memory is short. Release it with free. */
cs_lookahead *cs_lookahead_new(const cs_level_model *model);

/* The generations from this one to the start of the next burst that may be known. */
uint64_t cs_generations_to_next_burst(const cs_lookahead *ahead, uint64_t generation);

/* Takes as many bursts as are known to be the trial's, or can be made so, up to a few thousand
 * generations. False if there are none. */
bool cs_take_bursts_ahead(cs_lookahead *ahead, cs_level_model *model, cs_level_trial *trial);

#endif
