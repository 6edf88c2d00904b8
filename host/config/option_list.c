/* Lists and ranges of exact numbers. */
#include "config/options.h"

#include <string.h>

typedef struct {
    cs_u128 first, last, step, bottom;
} range;

bool cs_is_positive(cs_ratio value) {
    return value.top > 0;
}

bool cs_is_whole(cs_ratio value) {
    return value.bottom == 1;
}

/* Brings FIRST:LAST:STEP, FIRST:LAST or one number to a common denominator. */
static bool parse_range(char *item, range *out) {
    cs_ratio parts[3] = {{0, 1}, {0, 1}, {1, 1}};
    size_t count = 0;
    cs_u128 bottom = 1;
    for (; item; count++) {
        cs_ratio missing;
        if (count == 3 || !cs_parse_ratio(cs_trim(strsep(&item, ":")), &parts[count]) ||
            !cs_ratio_of(bottom, parts[count].bottom, &missing))
            return false;
        bottom *= missing.bottom;
        if (bottom > UINT64_MAX)
            return false;
    }
    if (count == 1)
        parts[1] = parts[0];
    *out = (range){parts[0].top * (bottom / parts[0].bottom),
                   parts[1].top * (bottom / parts[1].bottom),
                   parts[2].top * (bottom / parts[2].bottom), bottom};
    return out->step > 0 && out->first <= out->last;
}

static commasim_status add_item(cs_option option, char *item, bool (*allowed)(cs_ratio),
                                cs_list *list, commasim_error *error) {
    commasim_error typed;
    cs_explain(&typed, "%s", item);
    range span;
    if (!parse_range(item, &span)) {
        cs_explain_option(error, option, typed.message);
        if (error && strchr(typed.message, ':'))
            cs_explain(error, "%s; a range is FIRST:LAST:STEP, rising", error->message);
        return COMMASIM_BAD_INPUT;
    }
    cs_u128 steps = (span.last - span.first) / span.step;
    if (steps >= CS_LIST_LIMIT - list->count)
        return CS_REFUSE(error, "--%s %s: a sweep may have at most %d cells",
                         cs_option_info(option)->name, typed.message, CS_LIST_LIMIT);
    if (!CS_RESERVE(list->values, list->capacity, list->count + (size_t)steps + 1))
        return CS_NO_MEMORY(error);
    for (cs_u128 i = 0; i <= steps; i++) {
        cs_ratio *value = &list->values[list->count++];
        if (!cs_ratio_of(span.first + i * span.step, span.bottom, value) || !allowed(*value))
            return CS_BAD_OPTION(error, option, typed.message);
    }
    return COMMASIM_OK;
}

commasim_status cs_option_list(const commasim_options *options, cs_option option,
                               bool (*allowed)(cs_ratio), cs_list *list, commasim_error *error) {
    *list = (cs_list){0};
    const char *text = cs_option_text(options, option);
    if (!text)
        return COMMASIM_OK;
    char *copy = strdup(text), *rest = copy;
    commasim_status status = copy ? COMMASIM_OK : CS_NO_MEMORY(error);
    while (!status && rest)
        status = add_item(option, strsep(&rest, ","), allowed, list, error);
    free(copy);
    return status;
}
