/* What the C tests share. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include "config/sweep.h"
#include "engine/engine.h"

// clang-format off
#include <setjmp.h>
#include <stdarg.h>
#include <cmocka.h>
// clang-format on

/* Unlike cmocka's own, static analysis knows that this ends the test. */
_Noreturn void give_up(const char *file, int line, const char *why);
#define REQUIRE(truth) ((truth) ? (void)0 : give_up(__FILE__, __LINE__, #truth))

/* Calls with an error as the last argument, and shows the message if that fails. */
#define MUST(function, ...)                                                                        \
    do {                                                                                           \
        commasim_error fault;                                                                      \
        if (function(__VA_ARGS__, &fault) != COMMASIM_OK)                                          \
            give_up(__FILE__, __LINE__, fault.message);                                            \
    } while (0)

/* From words such as "n=100 s=2". */
CS_PRINTF(1) commasim_options *options_of(const char *format, ...);
/* Frees the options. */
cs_sweep sweep_of(commasim_options *options);
void run_trials(const cs_cell *cell, const cs_backend *backend, const cs_observer *observer,
                size_t count, commasim_trial *rows);

/* A generator that shares nothing with the simulator's. */
uint64_t random_below(uint64_t *state, uint64_t bound);

/* Pearson's statistic as a standard normal score, with rare classes pooled. */
double misfit(const double *counts, const double *probabilities, size_t classes);
#define SIGNIFICANT 4.5

#endif
