#include "config/options.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

commasim_options *commasim_options_new(void) {
    return calloc(1, sizeof(commasim_options));
}

void commasim_options_free(commasim_options *options) {
    if (!options)
        return;
    for (cs_option option = 0; option < CS_OPTION_COUNT; option++)
        free(options->values[option]);
    free(options->fitness_name);
    free(options);
}

static bool replace_string(char **kept, const char *value) {
    char *copy = value ? strdup(value) : NULL;
    if (value && !copy)
        return false;
    free(*kept);
    *kept = copy;
    return true;
}

commasim_status commasim_options_set(commasim_options *options, const char *name, const char *value,
                                     commasim_error *error) {
    bool known = false;
    for (cs_option option = 0; option < CS_OPTION_COUNT; option++) {
        if (strcmp(cs_option_info(option)->name, name) != 0)
            continue;
        known = true;
        if (!replace_string(&options->values[option], value))
            return CS_NO_MEMORY(error);
    }
    return known ? COMMASIM_OK : CS_REFUSE(error, "there is no option --%.60s", name);
}

void commasim_options_watch(commasim_options *options, commasim_progress_fn *progress,
                            commasim_notice_fn *notice, void *user) {
    options->progress = progress;
    options->notice = notice;
    options->watcher = user;
}

commasim_status commasim_options_set_fitness(commasim_options *options,
                                             const commasim_fitness *fitness,
                                             commasim_error *error) {
    if (fitness->size < sizeof *fitness || !fitness->evaluate)
        return CS_REFUSE(error, "a commasim_fitness needs its size and an evaluate function");
    if (!replace_string(&options->fitness_name, fitness->name ? fitness->name : "function"))
        return CS_NO_MEMORY(error);
    options->fitness = *fitness;
    options->fitness.name = options->fitness_name;
    return COMMASIM_OK;
}

commasim_status commasim_options_set_cluster(commasim_options *options,
                                             const commasim_cluster *cluster,
                                             commasim_error *error) {
    if (cluster->size < sizeof *cluster || !cluster->send || !cluster->probe || !cluster->receive ||
        cluster->rank < 0 || cluster->rank >= cluster->ranks)
        return CS_REFUSE(error, "a commasim_cluster needs its size, a rank and three functions");
    options->cluster = *cluster;
    return COMMASIM_OK;
}

commasim_status cs_options_check(const commasim_options *options, const char *command,
                                 commasim_error *error) {
    for (cs_option option = 0; option < CS_OPTION_COUNT; option++) {
        const char *name = cs_option_info(option)->name;
        bool fits = !options->values[option];
        for (size_t i = 0; !fits && commasim_option_at(command, i); i++)
            fits = strcmp(commasim_option_at(command, i)->name, name) == 0;
        if (!fits)
            return CS_REFUSE(error, "--%s is not an option of %s", name, command);
    }
    int format;
    return cs_option_choice(options, CS_OPT_FORMAT, &format, error);
}

const char *cs_option_text(const commasim_options *options, cs_option option) {
    return options->values[option] ? options->values[option] : cs_option_info(option)->preset;
}

bool cs_option_is(const commasim_options *options, cs_option option, const char *value) {
    const char *text = cs_option_text(options, option);
    return text && strcmp(text, value) == 0;
}

void cs_explain_option(commasim_error *error, cs_option option, const char *value) {
    const commasim_option_info *info = cs_option_info(option);
    if (value)
        cs_explain(error, "--%s %.200s: expected %s", info->name, *value ? value : "\"\"",
                   info->allows);
    else
        cs_explain(error, "--%s is required: %s", info->name, info->allows);
}

commasim_status cs_option_required(const commasim_options *options, cs_option option,
                                   const char **text, commasim_error *error) {
    *text = cs_option_text(options, option);
    return *text && **text ? COMMASIM_OK : CS_BAD_OPTION(error, option, *text);
}

commasim_status cs_option_choice(const commasim_options *options, cs_option option, int *choice,
                                 commasim_error *error) {
    const char *text, *word = cs_option_info(option)->allows;
    CS_TRY(cs_option_required(options, option, &text, error));
    for (*choice = 0; *word; ++*choice) {
        size_t length = strcspn(word, ",");
        if (length == strlen(text) && strncmp(word, text, length) == 0)
            return COMMASIM_OK;
        word += length + strspn(word + length, ", ");
    }
    return CS_BAD_OPTION(error, option, text);
}

commasim_status cs_option_count(const commasim_options *options, cs_option option, uint64_t least,
                                uint64_t most, uint64_t *count, commasim_error *error) {
    const char *text = cs_option_text(options, option);
    cs_u128 value;
    if (!text || !cs_parse_count(text, &value) || value < least || value > most)
        return CS_BAD_OPTION(error, option, text);
    *count = (uint64_t)value;
    return COMMASIM_OK;
}

void cs_notify(const commasim_options *options, const char *format, ...) {
    if (!options->notice)
        return;
    commasim_error notice;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notice.message, sizeof notice.message, format, arguments);
    va_end(arguments);
    options->notice(options->watcher, notice.message);
}

commasim_status cs_check_in(const commasim_options *options, uint64_t done, uint64_t total,
                            commasim_error *error) {
    if (options->progress && options->progress(options->watcher, done, total) != 0)
        return CS_CANCELLED(error);
    return COMMASIM_OK;
}

commasim_status cs_pulse_beat(cs_pulse *pulse, commasim_error *error) {
    double now = cs_seconds();
    if (now < pulse->next)
        return COMMASIM_OK;
    pulse->next = now + 0.1;
    return cs_check_in(pulse->options, pulse->done, pulse->total, error);
}
