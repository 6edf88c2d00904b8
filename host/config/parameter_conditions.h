/* What one parameter means to the rest of its cell. The table in parameters.c names these. */
#ifndef CS_PARAMETER_CONDITIONS_H
#define CS_PARAMETER_CONDITIONS_H

#include "config/parameters.h"

/* Whether a parameter applies. */
bool cs_adjusts_lambda(const cs_cell *cell);
bool cs_takes_s(const cs_cell *cell);
bool cs_takes_F(const cs_cell *cell);
bool cs_takes_c(const cs_cell *cell);
bool cs_has_crossover(const cs_cell *cell);
bool cs_sees_noisy_parent(const cs_cell *cell);

/* Defaults, and the values of words. */
cs_ratio cs_usual_s(const cs_cell *cell);
cs_ratio cs_usual_F(const cs_cell *cell);
CS_STATUS cs_usual_lambda(cs_cell *cell, commasim_error *error);
CS_STATUS cs_aim_at_optimum(cs_cell *cell, commasim_error *error);
CS_STATUS cs_usual_reset(cs_cell *cell, commasim_error *error);
CS_STATUS cs_usual_evaluations(cs_cell *cell, commasim_error *error);

/* Each refuses a value that does not suit the cell. */
CS_STATUS cs_check_algorithm(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_mutation(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_growth(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_lambda(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_cap(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_rate(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_start(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_target(const cs_cell *cell, commasim_error *error);
CS_STATUS cs_check_noise(const cs_cell *cell, commasim_error *error);

/* NULL if the value has an effect. */
const char *cs_why_rounding_is_unused(const cs_cell *cell);
const char *cs_why_cap_is_unused(const cs_cell *cell);
const char *cs_why_reset_is_unused(const cs_cell *cell);

#endif
