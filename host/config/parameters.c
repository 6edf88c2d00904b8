#include "config/parameters.h"

#include <math.h>
#include <string.h>

#define GROWTH_LIMIT 1e100
#define OPEN_ENDED_EVALUATIONS 10000 /* for each bit */

static bool adjusts_lambda(const cs_cell *cell) {
    return cell->algorithm->update_lambda != NULL;
}

static cs_ratio usual_s(const cs_cell *cell) {
    return cell->algorithm->s;
}

static cs_ratio usual_F(const cs_cell *cell) {
    return cell->algorithm->F;
}

static bool takes_s(const cs_cell *cell) {
    return usual_s(cell).top > 0 || cs_rule_uses(cell->rule, 1u << CS_VARIABLE_S);
}

static bool takes_F(const cs_cell *cell) {
    return usual_F(cell).top > 0 || cs_rule_uses(cell->rule, 1u << CS_VARIABLE_F);
}

static bool takes_c(const cs_cell *cell) {
    return cell->mutation.kind->zero != CS_HAS_NO_RATE &&
           (!cell->algorithm->generation || cell->algorithm->takes_c);
}

static bool has_crossover(const cs_cell *cell) {
    return cell->algorithm->has_crossover;
}

static commasim_status check_algorithm(const cs_cell *cell, commasim_error *error) {
    const cs_algorithm *algorithm = cell->algorithm;
    if (algorithm->check)
        CS_TRY(algorithm->check(cell, error));
    if (algorithm->generation && cell->mutation.kind->zero == CS_HAS_NO_RATE)
        return CS_REFUSE(
            error, "it sets the rate itself, so it takes --mutation standard, resample or shift");
    return COMMASIM_OK;
}

static commasim_status check_mutation(const cs_cell *cell, commasim_error *error) {
    return cell->mutation.kind->check ? cell->mutation.kind->check(cell, error) : COMMASIM_OK;
}

static long double growth_of(const cs_cell *cell) {
    return powl((long double)cell->F.top / cell->F.bottom,
                (long double)cell->s.bottom / cell->s.top);
}

static commasim_status check_growth(const cs_cell *cell, commasim_error *error) {
    return usual_s(cell).top > 0 && growth_of(cell) > GROWTH_LIMIT
               ? CS_REFUSE(error, "expected F^(1/s) to be at most 1e100")
               : COMMASIM_OK;
}

static commasim_status usual_lambda(cs_cell *cell, commasim_error *error) {

    cell->lambda = (cs_ratio){cell->algorithm->needs_many
                                  ? (uint64_t)ceil(log((double)cell->n) / log(M_E / (M_E - 1)))
                                  : 1,
                              1};
    return COMMASIM_OK;
}

static commasim_status check_lambda(const cs_cell *cell, commasim_error *error) {
    if (cell->lambda.top < cell->lambda.bottom)
        return CS_REFUSE(error, "expected at least 1");
    if (cell->algorithm->has_one_offspring && cell->lambda.top != cell->lambda.bottom)
        return CS_REFUSE(error, "expected 1, since %s makes one offspring", cell->algorithm->name);
    if (cell->lambda_cap && cs_ratio_compare(cell->lambda, (cs_ratio){cell->lambda_cap, 1}) > 0)
        return CS_REFUSE(error, "expected at most --lambda-cap, which is %s",
                         cs_spell_count(cell->lambda_cap).text);
    if (cell->lambda_max && cs_ratio_compare(cell->lambda, (cs_ratio){cell->lambda_max, 1}) > 0)
        return CS_REFUSE(error, "expected at most --lambda-max, which is %s",
                         cs_spell_count(cell->lambda_max).text);
    return COMMASIM_OK;
}

static commasim_status check_cap(const cs_cell *cell, commasim_error *error) {
    return cell->lambda_cap && cell->lambda_max
               ? CS_REFUSE(error, "it excludes --lambda-max, which is a cap too")
               : COMMASIM_OK;
}

static commasim_status check_rate(const cs_cell *cell, commasim_error *error) {
    if (cs_ratio_compare(cell->c, (cs_ratio){cell->n, 1}) > 0)
        return CS_REFUSE(error, "expected a number above 0 and at most n = %s",
                         cs_spell_count(cell->n).text);
    return COMMASIM_OK;
}

static commasim_status check_start(const cs_cell *cell, commasim_error *error) {
    if (cell->start != CS_RANDOM_START && cell->start > cell->n)
        return CS_REFUSE(error, "expected at most n = %s", cs_spell_count(cell->n).text);
    return COMMASIM_OK;
}

static commasim_status aim_at_optimum(cs_cell *cell, commasim_error *error) {
    cell->target = cell->problem->optimum;
    return COMMASIM_OK;
}

static commasim_status check_target(const cs_cell *cell, commasim_error *error) {
    const cs_problem *problem = cell->problem;
    cs_i128 sum = cs_sum_reaching(problem, cell->exact_target);
    if (sum != 0 && sum > problem->optimum_sum && problem->sum_unit <= 1)
        return CS_REFUSE(
            error, "expected at most %s, the optimum of %s",
            cs_spell_count((cs_u128)problem->optimum_sum >> CS_MIN(-ilogb(problem->sum_unit), 127))
                .text,
            problem->name);
    if (cell->target > problem->optimum + problem->excess)
        return CS_REFUSE(error, "expected at most %s, the optimum of %s",
                         cs_spell_real(problem->optimum + problem->excess).text, problem->name);
    if (isinf(cell->target) && cell->max_generations == UINT64_MAX &&
        cell->max_evaluations == CS_U128_MAX)
        return CS_REFUSE(error, "%s has no known optimum: give --target or a budget",
                         problem->name);
    return COMMASIM_OK;
}

static commasim_status usual_reset(cs_cell *cell, commasim_error *error) {
    long double most =
        cell->algorithm->resets_at_n ? cell->n : ceill(expl(1) * cell->n * growth_of(cell));
    if (most >= 0x1p64L)
        return CS_REFUSE(error, "e n F^(1/s) is past 2^64 - 1");
    cell->lambda_max = (uint64_t)most;
    return COMMASIM_OK;
}

/* Where no success is left, lambda grows so fast that a budget of generations ends nothing. */
static commasim_status usual_evaluations(cs_cell *cell, commasim_error *error) {
    if (cell->problem->may_lack_optimum && cs_aims_at_optimum(cell) && cs_lambda_is_free(cell))
        cell->max_evaluations = (cs_u128)OPEN_ENDED_EVALUATIONS * cell->n;
    return COMMASIM_OK;
}

static bool sees_noisy_parent(const cs_cell *cell) {
    return cell->noise.kind && cs_looks_at_parent(cell);
}

static commasim_status check_noise(const cs_cell *cell, commasim_error *error) {
    const cs_noise *noise = &cell->noise;
    if (noise->kind == CS_ONE_BIT_NOISE && noise->size.top > noise->size.bottom)
        return CS_REFUSE(error, "expected bit:P with a probability P from 0 to 1");
    if (noise->kind == CS_BITWISE_NOISE &&
        cs_ratio_compare(noise->size, (cs_ratio){cell->n, 1}) > 0)
        return CS_REFUSE(error,
                         "expected bitwise:Q with Q from 0 to n = %s, so that Q/n is a probability",
                         cs_spell_count(cell->n).text);
    if (noise->kind == CS_GAUSSIAN_NOISE && cs_why_fitness_is_no_measure(cell->problem))
        return CS_REFUSE(error, "%s; use bit or bitwise noise",
                         cs_why_fitness_is_no_measure(cell->problem));
    return COMMASIM_OK;
}

static const char *why_rounding_is_unused(const cs_cell *cell) {
    return !adjusts_lambda(cell) && !cs_rule_has(cell->rule, CS_TERM_LAMBDA) &&
                   cell->lambda.bottom == 1
               ? "lambda is a fixed whole number"
               : NULL;
}

static const char *why_cap_is_unused(const cs_cell *cell) {
    return cell->algorithm->holds_lambda_to_n && cell->lambda_cap > cell->n
               ? "lambda is held to n anyway"
               : NULL;
}

static const char *why_reset_is_unused(const cs_cell *cell) {
    return cell->algorithm->holds_lambda_to_n && cell->lambda_max > cell->n
               ? "lambda never passes n, so the reset comes at n and not at this value"
               : NULL;
}

#define FOR_SUCCESS_RULES                                                                          \
    "it is for the algorithms with a success rule, and for formulas of a rule that use it"
#define FOR_LAMBDA_RULES "it is for the algorithms that adjust lambda"
#define RULE_COMMANDS "run exact threshold"
#define OF_STATE "formulas in state and fitness"
#define BUDGET "counts, such as 1e6 or 500n, or none"
/* The cell holds these as flags, which the second word sets. */
#define ARITHMETICS(WORD) WORD(false, "exact") WORD(true, "double")
#define YES_OR_NO(WORD) WORD(false, "yes") WORD(true, "no")
#define FRESH_OR_KEPT(WORD) WORD(false, "fresh") WORD(true, "kept")
#define HELD(as, member) .holder = (as), .offset = offsetof(cs_cell, member)

const cs_parameter cs_parameters[CS_FIELD_COUNT] = {
    [CS_FIELD_PROBLEM] = {"problem",
                          CS_MODEL_COMMANDS,
                          {"problem", "LIST", "the fitness functions", CS_SENTENCE_OF(CS_PROBLEMS),
                           "onemax"},
                          .for_solvers = {"problem", "LIST", "the fitness functions",
                                          CS_SENTENCE_OF(CS_LANDSCAPES), "onemax"},
                          HELD(CS_AS_PROBLEM, problem),
                          .traits = CS_BARE},
    [CS_FIELD_N] =
        {"n",
         CS_MODEL_COMMANDS,
         {"n", "LIST", "the number of bits (required)",
          "whole numbers from 2 to 2^32 - 1, or to 1e12 without a bit string, such as 1000, 1e6 or "
          "2^20",
          NULL},
         .for_solvers = {"n", "LIST", "the number of bits (required)",
                         "whole numbers from 2 to 1e12, such as 1000 or 2^10", NULL},
         HELD(CS_AS_COUNT, n),
         .traits = CS_IN_KEY,
         .above = 1,
         .most = 1e12L},
    [CS_FIELD_ALGORITHM] = {"algorithm",
                            "run exact threshold",
                            {"algorithm", "LIST", "selection, and what adjusts itself",
                             CS_SENTENCE_OF(CS_ALGORITHMS), "sa-comma"},

                            HELD(CS_AS_ALGORITHM, algorithm),
                            .traits = CS_IN_KEY | CS_BARE,
                            .check = check_algorithm},
    [CS_FIELD_S] =
        {"s",
         CS_MODEL_COMMANDS,
         {"s", "LIST",
          "the success rate: lambda holds steady at one success to s failures; 4 for sa-ga and "
          "sa-rate "
          "unless given",
          "numbers above 0 with at most 19 digits, such as 3.4 or 10/3", "1"},
         .for_solvers = {"s", "LIST",
                         "the success rate: lambda holds steady at one success to s failures",
                         "numbers above 0 with at most 19 digits, such as 3.4 or 10/3", "1"},
         HELD(CS_AS_RATIO, s),
         .traits = CS_BLANK_IF_UNUSED | CS_IN_KEY,
         .applies = takes_s,
         .is_for = FOR_SUCCESS_RULES,
         .usual = usual_s,
         .check = check_growth},
    [CS_FIELD_F] =
        {"F",
         CS_MODEL_COMMANDS " threshold",
         {"F", "LIST",
          "the factor by which a success shrinks lambda, or the rate changes; 2 for two-rate and "
          "self-adaptive unless given",
          "numbers above 1 with at most 19 digits, such as 1.5 or 4/3", "1.5"},
         .for_solvers = {"F", "LIST", "the factor by which a success shrinks lambda",
                         "numbers above 1 with at most 19 digits, such as 1.5 or 4/3", "1.5"},
         HELD(CS_AS_RATIO, F),
         .traits = CS_BLANK_IF_UNUSED | CS_IN_KEY,
         .above = 1,
         .applies = takes_F,
         .is_for = "it is for the algorithms that adjust lambda or their rate",
         .usual = usual_F},
    [CS_FIELD_LAMBDA] =
        {"lambda",
         CS_MODEL_COMMANDS " threshold",
         {"lambda", "LIST",
          "the number of offspring in a generation, or where that adjusts itself its first value; "
          "by default 1, but ceil(2.18*ln(n)) for comma, ga, two-rate and self-adaptive",
          "numbers from 1 to 2^64 - 1, formulas in state and fitness, or heavy:BETA[:U]", NULL},
         HELD(CS_AS_RATIO, lambda),
         .term = CS_TERM_LAMBDA,
         .traits = CS_IN_KEY | CS_FOLLOWS | CS_QUIET,
         .word = {NULL, usual_lambda},
         .check = check_lambda},
    [CS_FIELD_C] =
        {"c",
         CS_MODEL_COMMANDS " threshold",
         {"c", "LIST", "each bit flips with probability c/n",
          "numbers from 1e-19 to n, with at most 19 digits, or formulas in state and fitness", "1"},
         .for_solvers = {"c", "LIST", "each bit flips with probability c/n",
                         "numbers above 0, and at most n and 1e5", "1"},
         HELD(CS_AS_RATIO, c),
         .term = CS_TERM_C,
         .traits = CS_BLANK_IF_UNUSED | CS_IN_KEY | CS_QUIET,
         .applies = takes_c,
         .is_for = "this algorithm or mutation sets the rate itself",
         .check = check_rate},
    [CS_FIELD_ENGINE] = {"engine",
                         "run",
                         {"engine", "LIST",
                          "make every offspring, draw the best from its law, make only those that "
                          "matter, or also leap over idle generations; fastest takes the best of "
                          "these, and auto the one that it always has",
                          CS_SENTENCE_OF(CS_ENGINES), "bits"},
                         HELD(CS_AS_CHOICE, engine),
                         .words = CS_WORDS_OF(CS_ENGINES),
                         .traits = CS_IN_KEY | CS_OF_SIMULATION | CS_FOLLOWS},
    [CS_FIELD_SEED] = {"seed",
                       "run",
                       {"seed", "LIST", "the seed; drawn and reported if absent",
                        "whole numbers below 2^64", NULL},
                       HELD(CS_AS_COUNT, seed),
                       .traits = CS_IN_KEY | CS_OF_SIMULATION | CS_FOLLOWS,
                       .above = -1},
    [CS_FIELD_START] = {"start",
                        CS_MODEL_COMMANDS,
                        {"start", "LIST", "the first parent",
                         "random, or numbers of ones from 0 to n", "random"},
                        HELD(CS_AS_COUNT, start),
                        .traits = CS_IN_KEY | CS_QUIET,
                        .above = -1,
                        .most = 1e12L,
                        .unset = "random",
                        .unset_count = CS_RANDOM_START,
                        .check = check_start},
    [CS_FIELD_TARGET] = {"target",
                         CS_MODEL_COMMANDS,
                         {"target", "LIST", "the fitness that ends a trial",
                          "optimum, or numbers no greater than the optimum", "optimum"},
                         HELD(CS_AS_TARGET, target),
                         .traits = CS_FOLLOWS | CS_QUIET,
                         .above = -INFINITY,
                         .word = {"optimum", aim_at_optimum},
                         .check = check_target},
    [CS_FIELD_LAMBDA_MAX] = {"lambda_max",
                             "run exact",
                             {"lambda-max", "LIST",
                              "cap lambda there, and reset it to 1 after a failure at the cap",
                              "none, auto, or whole numbers from 1 to 2^64 - 1", "none"},
                             HELD(CS_AS_COUNT, lambda_max),
                             .traits = CS_IN_KEY | CS_FOLLOWS | CS_QUIET,
                             .applies = adjusts_lambda,
                             .is_for = FOR_LAMBDA_RULES,
                             .why_unused = why_reset_is_unused,
                             .unset = "none",
                             .word = {"auto", usual_reset}},
    [CS_FIELD_MAX_GENERATIONS] =
        {"max_generations",
         "run",
         {"max-generations", "LIST", "generations for each trial", BUDGET, "500n"},
         HELD(CS_AS_COUNT, max_generations),
         .traits = CS_OF_SIMULATION | CS_BUDGET | CS_FOLLOWS,
         .above = -1,
         .unset = "none",
         .unset_count = UINT64_MAX},
    [CS_FIELD_MAX_EVALUATIONS] =
        {"max_evaluations",
         "run",
         {"max-evaluations", "LIST",
          "evaluations for each trial; 10000n unless given, if lambda could grow for ever short of "
          "an "
          "unknown optimum",
          BUDGET, "none"},
         HELD(CS_AS_WIDE_COUNT, max_evaluations),
         .traits = CS_OF_SIMULATION | CS_BUDGET | CS_FOLLOWS | CS_QUIET,
         .above = -1,
         .unset = "none",
         .unset_count = CS_U128_MAX,
         .word = {NULL, usual_evaluations}},
    [CS_FIELD_LAMBDA_ARITHMETIC] =
        {"lambda_arithmetic",
         "run exact paper",
         {"lambda-arithmetic", "LIST",
          "keep lambda's exponent in integers, or lambda as a running product",
          CS_SENTENCE_OF(ARITHMETICS), "exact"},
         HELD(CS_AS_CHOICE, running_product),
         .words = CS_WORDS_OF(ARITHMETICS),
         .traits = CS_IN_KEY | CS_QUIET,
         .applies = adjusts_lambda,
         .is_for = FOR_LAMBDA_RULES},
    [CS_FIELD_FORMULAS] = {"formulas",
                           "",
                           {"", NULL, "", "", "none"},
                           HELD(CS_AS_TEXT, formulas),
                           .traits = CS_QUIET},
    [CS_FIELD_MUTATION] = {"mutation",
                           CS_MODEL_COMMANDS " threshold",
                           {"mutation", "LIST", "how many bits an offspring flips",
                            CS_SENTENCE_OF(CS_MUTATIONS), "standard"},
                           HELD(CS_AS_MUTATION, mutation),
                           .term = CS_TERM_FLIPS,
                           .traits = CS_IN_KEY | CS_QUIET,
                           .check = check_mutation},
    [CS_FIELD_ROUNDING] = {"rounding",
                           CS_MODEL_COMMANDS " threshold",
                           {"rounding", "LIST", "how lambda becomes a number of offspring",
                            CS_SENTENCE_OF(CS_ROUNDINGS), "nearest"},
                           HELD(CS_AS_CHOICE, rounding),
                           .words = CS_WORDS_OF(CS_ROUNDINGS),
                           .traits = CS_IN_KEY | CS_QUIET,
                           .why_unused = why_rounding_is_unused},
    [CS_FIELD_LAMBDA_CAP] = {"lambda_cap",
                             CS_MODEL_COMMANDS,
                             {"lambda-cap", "LIST", "hold lambda there or below, with no reset",
                              "none, or whole numbers from 1 to 2^64 - 1", "none"},
                             HELD(CS_AS_COUNT, lambda_cap),
                             .traits = CS_IN_KEY | CS_FOLLOWS | CS_QUIET,
                             .unset = "none",
                             .applies = adjusts_lambda,
                             .is_for = FOR_LAMBDA_RULES,
                             .why_unused = why_cap_is_unused,
                             .check = check_cap},
    [CS_FIELD_MUTANT_COMPETES] =
        {"mutant_competes",
         "run exact",
         {"mutant-competes", "LIST",
          "whether the GA's best mutant competes with its children; in the original it does not",
          CS_SENTENCE_OF(YES_OR_NO), "yes"},
         HELD(CS_AS_CHOICE, children_alone),
         .words = CS_WORDS_OF(YES_OR_NO),
         .traits = CS_IN_KEY | CS_QUIET,
         .applies = has_crossover,
         .is_for = "it is for ga and sa-ga"},
    [CS_FIELD_STATE] = {"state",
                        RULE_COMMANDS,
                        {"state", "LIST", "a rule's first state", "numbers or formulas", "0"},
                        .holder = CS_AS_TERM,
                        .term = CS_TERM_FIRST_STATE,
                        .traits = CS_IN_KEY | CS_QUIET},
    [CS_FIELD_ON_SUCCESS] = {"on_success",
                             RULE_COMMANDS,
                             {"on-success", "LIST", "the state after a success", OF_STATE, "state"},
                             .holder = CS_AS_TERM,
                             .term = CS_TERM_ON_SUCCESS,
                             .traits = CS_IN_KEY | CS_QUIET},
    [CS_FIELD_ON_TIE] = {"on_tie",
                         RULE_COMMANDS,
                         {"on-tie", "LIST", "the state after a tie", OF_STATE, "on-failure"},
                         .holder = CS_AS_TERM,
                         .term = CS_TERM_ON_TIE,
                         .traits = CS_IN_KEY | CS_QUIET},
    [CS_FIELD_ON_FAILURE] = {"on_failure",
                             RULE_COMMANDS,
                             {"on-failure", "LIST", "the state after a failure", OF_STATE, "state"},
                             .holder = CS_AS_TERM,
                             .term = CS_TERM_ON_FAILURE,
                             .traits = CS_IN_KEY | CS_QUIET},
    [CS_FIELD_PATIENCE] = {"patience",
                           RULE_COMMANDS,
                           {"patience", "LIST",
                            "the ties and failures in a row that it takes to update the state",
                            OF_STATE, "1"},
                           .holder = CS_AS_TERM,
                           .term = CS_TERM_PATIENCE,
                           .traits = CS_IN_KEY | CS_QUIET},
    [CS_FIELD_ACCEPT] =
        {"accept",
         "run exact",
         {"accept", "LIST", "the probability of accepting a best offspring that is no success",
          "formulas in state, fitness and loss, or auto for the algorithm's own way", "auto"},
         .holder = CS_AS_TERM,
         .term = CS_TERM_ACCEPT,
         .traits = CS_IN_KEY | CS_QUIET},

    [CS_FIELD_POLICY] = {"policy",
                         "run exact",
                         {"policy", "FILE", "take lambda, c or flips for each fitness from a file",
                          "a CSV file with the column fitness, and any of those", "none"},
                         HELD(CS_AS_POLICY, policy),
                         .traits = CS_IN_KEY | CS_QUIET},
    [CS_FIELD_LABEL] = {"label",
                        RULE_COMMANDS,
                        {"label", "TEXT", "what tables and legends call the algorithm",
                         "up to 200 bytes of text that is no number", "none"},
                        HELD(CS_AS_LABEL, label),
                        .traits = CS_QUIET | CS_BARE},
    [CS_FIELD_LET] =
        {"let",
         CS_MODEL_COMMANDS " threshold",
         {"let", "NAME=LIST",
          "a constant for any formula; it sweeps, has a column, and may be repeated",
          "a name and its values, such as alpha=20,30, with semicolons between several", "none"},
         HELD(CS_AS_CONSTANTS, constants),
         .traits = CS_IN_KEY | CS_QUIET | CS_BARE},
    [CS_FIELD_NOISE] = {"noise",
                        RULE_COMMANDS,
                        {"noise", "LIST",
                         "disturb each evaluation: flip one bit with probability P, flip each with "
                         "Q/n, or add a normal number",
                         "none, bit:P, bitwise:Q, gauss:SIGMA", "none"},
                        HELD(CS_AS_NOISE, noise.name),
                        .traits = CS_IN_KEY | CS_QUIET,
                        .check = check_noise},
    [CS_FIELD_PARENT_FITNESS] =
        {"parent_fitness",
         "run exact",
         {"parent-fitness", "LIST",
          "under noise, whether each generation evaluates the parent again",
          CS_SENTENCE_OF(FRESH_OR_KEPT), "fresh"},
         HELD(CS_AS_CHOICE, keeps_parent_value),
         .words = CS_WORDS_OF(FRESH_OR_KEPT),
         .traits = CS_IN_KEY | CS_QUIET,
         .applies = sees_noisy_parent,
         .is_for = "it is for --noise, and an algorithm that looks at its parent"},

};

_Static_assert(CS_COUNT(cs_parameters) <= CS_FIELD_LIMIT, "labels have room for every field");

cs_field cs_field_named(const char *column) {
    CS_EACH_FIELD (field)
        if (strcmp(cs_parameters[field].column, column) == 0)
            return field;
    return CS_NO_FIELD;
}

const char *cs_field_default(cs_field field) {
    return field < CS_FIXED_FIELDS ? "" : cs_parameters[field].info.preset;
}

bool cs_names_source_of_term(const char *text) {
    static const char *const prefixes[] = {CS_CUSTOM_PREFIX, CS_PLUGIN_PREFIX, "heavy:"};
    bool names = strcmp(text, CS_FROM_POLICY) == 0;
    for (size_t i = 0; i < CS_COUNT(prefixes); i++)
        names |= strncmp(text, prefixes[i], strlen(prefixes[i])) == 0;
    return names;
}
