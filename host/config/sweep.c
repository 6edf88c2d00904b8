#include "config/sweep.h"

#include "base/names.h"

#include <math.h>
#include <string.h>

#define N_LIMIT UINT64_C(1000000000000)
#define GROWTH_LIMIT 1e100
#define OPEN_ENDED_EVALUATIONS 10000 /* for each bit */

enum { AXIS_N, AXIS_S, AXIS_F, AXIS_LAMBDA, AXIS_C, AXIS_COUNT };

typedef struct {
    char *text, **items;
    size_t count, capacity;
} word_list;

typedef struct {
    const commasim_options *options;
    cs_sweep *sweep;
    word_list problems, algorithms;
    cs_list axes[AXIS_COUNT];
    cs_names seen;
    cs_text key;
    int engine, arithmetic;
} builder;

static bool is_size(cs_ratio value) {
    return cs_is_whole(value) && value.top >= 2 && value.top <= N_LIMIT;
}

bool cs_is_strength(cs_ratio value) {
    return value.top > value.bottom;
}

static bool is_lambda(cs_ratio value) {
    return value.top >= value.bottom;
}

/* A comma within a file's name does not end it, unless a problem's name follows. */
static bool continues_path(const char *item, char *comma) {
    const cs_problem_kind *kind = cs_problem_kind_of(item);
    if (!kind || !(kind->reads_file || kind == &cs_plugin) ||
        !memchr(item, ':', (size_t)(comma - item)))
        return false;
    char *end = comma + 1 + strcspn(comma + 1, ","), kept = *end;
    *end = '\0';
    bool names_problem = cs_problem_kind_of(comma + 1) != NULL;
    *end = kept;
    return !names_problem;
}

static commasim_status read_words(const char *text, word_list *list, commasim_error *error) {
    list->text = strdup(text);
    if (!list->text)
        return CS_NO_MEMORY(error);
    for (char *item = list->text, *comma; item; item = comma) {
        comma = strchr(item, ',');
        while (comma && continues_path(item, comma))
            comma = strchr(comma + 1, ',');
        if (comma)
            *comma++ = '\0';
        if (!CS_RESERVE(list->items, list->capacity, list->count + 1))
            return CS_NO_MEMORY(error);
        list->items[list->count++] = cs_trim(item);
    }
    return COMMASIM_OK;
}

static size_t axis_length(const builder *in, int axis) {
    return CS_MAX(in->axes[axis].count, 1);
}

static commasim_status read_axes(builder *in, commasim_error *error) {
    static const struct {
        cs_option option;
        bool (*allowed)(cs_ratio);
    } axes[AXIS_COUNT] = {{CS_OPT_N, is_size},
                          {CS_OPT_S, cs_is_positive},
                          {CS_OPT_F, cs_is_strength},
                          {CS_OPT_LAMBDA, is_lambda},
                          {CS_OPT_C, cs_is_positive}};
    const commasim_options *options = in->options;
    if (options->fitness.evaluate && cs_option_given(options, CS_OPT_PROBLEM))
        return CS_REFUSE(error, "--problem cannot be combined with a fitness function");
    CS_TRY(read_words(cs_option_text(options, CS_OPT_PROBLEM), &in->problems, error));
    CS_TRY(read_words(cs_option_text(options, CS_OPT_ALGORITHM), &in->algorithms, error));
    CS_TRY(cs_option_choice(options, CS_OPT_ENGINE, &in->engine, error));
    CS_TRY(cs_option_choice(options, CS_OPT_ARITHMETIC, &in->arithmetic, error));
    double cells = (double)in->problems.count * (double)in->algorithms.count;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        CS_TRY(
            cs_option_list(options, axes[axis].option, axes[axis].allowed, &in->axes[axis], error));
        cells *= (double)axis_length(in, axis);
    }
    if (cells > CS_LIST_LIMIT)
        return CS_REFUSE(error, "this sweep has %s cells, and the limit is %d",
                         cs_spell_real(cells).text, CS_LIST_LIMIT);
    return COMMASIM_OK;
}

static commasim_status read_budget(const commasim_options *options, cs_option option, uint64_t n,
                                   cs_u128 *budget, commasim_error *error) {
    const char *text = cs_option_text(options, option);
    size_t length = strlen(text);
    cs_spelling factor = {"1"};
    cs_ratio multiple;
    *budget = CS_U128_MAX;
    if (strcmp(text, "none") == 0 || cs_parse_count(text, budget))
        return COMMASIM_OK;
    if (length == 0 || length > sizeof factor.text || text[length - 1] != 'n')
        return CS_BAD_OPTION(error, option, text);
    memcpy(factor.text, text, length - 1);
    if (!cs_parse_ratio(factor.text, &multiple))
        return CS_BAD_OPTION(error, option, text);
    *budget = (cs_u128)multiple.top * n / multiple.bottom;
    return COMMASIM_OK;
}

/* What depends on the problem and n alone. */
static commasim_status read_limits(const commasim_options *options, cs_cell *cell,
                                   commasim_error *error) {
    const char *target = cs_option_text(options, CS_OPT_TARGET);
    cs_u128 generations, count;
    CS_TRY(read_budget(options, CS_OPT_MAX_GENERATIONS, cell->n, &generations, error));
    CS_TRY(read_budget(options, CS_OPT_MAX_EVALUATIONS, cell->n, &cell->max_evaluations, error));
    cell->max_generations = (uint64_t)CS_MIN(generations, UINT64_MAX);
    cell->start = CS_RANDOM_START;
    if (!cs_option_is(options, CS_OPT_START, "random"))
        CS_TRY(cs_option_count(options, CS_OPT_START, 0, cell->n, &cell->start, error));
    cell->target = cell->problem->optimum;
    if (cs_parse_count(target, &count))
        cell->target = (double)count;
    else if (strcmp(target, "optimum") != 0 && !cs_parse_real(target, &cell->target))
        return CS_BAD_OPTION(error, CS_OPT_TARGET, target);
    if (cell->target > cell->problem->optimum)
        return CS_REFUSE(error, "--target %s: expected at most %s, the optimum of %s", target,
                         cs_spell_real(cell->problem->optimum).text, cell->problem->name);
    if (isinf(cell->target) && generations == CS_U128_MAX && cell->max_evaluations == CS_U128_MAX)
        return CS_REFUSE(error, "%s has no known optimum: give --target or a budget",
                         cell->problem->name);
    return COMMASIM_OK;
}

static commasim_status read_lambda_max(const commasim_options *options, cs_cell *cell,
                                       commasim_error *error) {
    long double growth =
        powl((long double)cell->F.top / cell->F.bottom, (long double)cell->s.bottom / cell->s.top);
    if (growth > GROWTH_LIMIT)
        return CS_REFUSE(error, "--s %s: expected F^(1/s) to be at most 1e100",
                         cs_spell_ratio(cell->s).text);
    cell->lambda_max = 0;
    if (cs_option_is(options, CS_OPT_LAMBDA_MAX, "auto")) {
        long double most = ceill(expl(1) * cell->n * growth);
        if (most >= 0x1p64L)
            return CS_REFUSE(error, "--lambda-max auto: e n F^(1/s) is past 2^64 - 1");
        cell->lambda_max = (uint64_t)most;
    } else if (!cs_option_is(options, CS_OPT_LAMBDA_MAX, "none")) {
        CS_TRY(
            cs_option_count(options, CS_OPT_LAMBDA_MAX, 1, UINT64_MAX, &cell->lambda_max, error));
    }
    if (cell->algorithm->rule && cell->lambda_max &&
        cs_ratio_compare(cell->lambda, (cs_ratio){cell->lambda_max, 1}) > 0)
        return CS_REFUSE(error, "--lambda %s: expected at most --lambda-max, which is %s",
                         cs_spell_ratio(cell->lambda).text, cs_spell_count(cell->lambda_max).text);
    return COMMASIM_OK;
}

static cs_ratio default_lambda(const cs_cell *cell) {
    if (cell->algorithm->rule || cell->algorithm->elitist)
        return (cs_ratio){1, 1};
    return (cs_ratio){(uint64_t)ceil(log((double)cell->n) / log(M_E / (M_E - 1))), 1};
}

/* A repeated value, or an s that a fixed lambda ignores, makes no new cell. */
static commasim_status add_unless_seen(builder *in, const cs_cell *cell, commasim_error *error) {
    cs_sweep *sweep = in->sweep;
    cs_spelled_cell spelled;
    cs_cell_spell(cell, &spelled);
    cs_text_clear(&in->key);
    for (cs_field field = 0; field < CS_FIELD_ENGINE; field++)
        cs_text_format(&in->key, "%s\n", spelled.label.fields[field]);
    size_t number =
        in->key.failed ? CS_NO_NAME : cs_names_add(&in->seen, in->key.data, in->key.length);
    if (number == CS_NO_NAME || !CS_RESERVE(sweep->cells, sweep->capacity, sweep->count + 1))
        return CS_NO_MEMORY(error);
    if (number == sweep->count)
        sweep->cells[sweep->count++] = *cell;
    return COMMASIM_OK;
}

static commasim_status add_cell(builder *in, cs_cell cell, size_t combination,
                                commasim_error *error) {
    cs_ratio *const values[AXIS_COUNT] = {NULL, &cell.s, &cell.F, &cell.lambda, &cell.c};
    cell.lambda = default_lambda(&cell);
    for (int axis = AXIS_COUNT - 1; axis > AXIS_N; combination /= axis_length(in, axis--))
        if (in->axes[axis].count > 0)
            *values[axis] = in->axes[axis].values[combination % in->axes[axis].count];
    if (cs_ratio_compare(cell.c, (cs_ratio){cell.n, 2}) > 0)
        return CS_REFUSE(error, "--c %s: expected a number above 0 and at most n/2 = %s",
                         cs_spell_ratio(cell.c).text, cs_spell_real((double)cell.n / 2).text);
    CS_TRY(read_lambda_max(in->options, &cell, error));
    cell.running_product = in->arithmetic == 1 && cell.algorithm->rule;
    if (!cell.algorithm->rule)
        cell.lambda_max = 0;
    /* Where no success is left, lambda grows so fast that a budget of generations ends nothing. */
    bool is_open_ended = cell.problem->may_lack_optimum && cell.target == cell.problem->optimum &&
                         cell.algorithm->rule && !cell.lambda_max;
    if (is_open_ended && !cs_option_given(in->options, CS_OPT_MAX_EVALUATIONS))
        cell.max_evaluations = (cs_u128)OPEN_ENDED_EVALUATIONS * cell.n;
    return add_unless_seen(in, &cell, error);
}

static commasim_status add_problem(builder *in, const char *spelling, uint64_t n,
                                   commasim_error *error) {
    cs_problem *problem = &in->sweep->problems[in->sweep->problem_count++];
    if (in->options->fitness.evaluate)
        CS_TRY(cs_problem_of_function(problem, &in->options->fitness, n, error));
    else
        CS_TRY(cs_problem_make(problem, spelling, n, error));
    cs_cell cell = {.problem = problem, .n = problem->n, .engine = (cs_engine_id)in->engine};
    CS_TRY(read_limits(in->options, &cell, error));
    size_t combinations = 1;
    for (int axis = AXIS_S; axis < AXIS_COUNT; axis++)
        combinations *= axis_length(in, axis);
    for (size_t i = 0; i < in->algorithms.count; i++) {
        cell.algorithm = cs_algorithm_named(in->algorithms.items[i]);
        if (!cell.algorithm)
            return CS_BAD_OPTION(error, CS_OPT_ALGORITHM, in->algorithms.items[i]);
        for (size_t combination = 0; combination < combinations; combination++)
            CS_TRY(add_cell(in, cell, combination, error));
    }
    return COMMASIM_OK;
}

static commasim_status build(builder *in, commasim_error *error) {
    CS_TRY(read_axes(in, error));
    const cs_list *sizes = &in->axes[AXIS_N];
    in->sweep->problems =
        calloc(CS_MAX(in->problems.count, 1) * axis_length(in, AXIS_N), sizeof(cs_problem));
    if (!in->sweep->problems)
        return CS_NO_MEMORY(error);
    for (size_t i = 0; i < in->problems.count; i++)
        for (size_t j = 0; j < axis_length(in, AXIS_N); j++)
            CS_TRY(add_problem(in, in->problems.items[i], sizes->count ? sizes->values[j].top : 0,
                               error));
    return COMMASIM_OK;
}

commasim_status cs_sweep_make(cs_sweep *sweep, const commasim_options *options,
                              commasim_error *error) {
    *sweep = (cs_sweep){0};
    builder in = {.options = options, .sweep = sweep};
    commasim_status status = build(&in, error);
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        free(in.axes[axis].values);
    free(in.problems.text);
    free(in.problems.items);
    free(in.algorithms.text);
    free(in.algorithms.items);
    cs_names_free(&in.seen);
    cs_text_free(&in.key);
    return status;
}

void cs_sweep_free(cs_sweep *sweep) {
    for (size_t i = 0; i < sweep->problem_count; i++)
        cs_problem_free(&sweep->problems[i]);
    free(sweep->problems);
    free(sweep->cells);
    *sweep = (cs_sweep){0};
}
