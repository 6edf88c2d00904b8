#include "base/assignments.h"

#include <stdio.h>
#include <string.h>

bool cs_next_assignment(const char **at, cs_assignment *assignment) {
    const char *name = *at + strspn(*at, "; ");
    int name_length = (int)strcspn(name, "=; ");
    if (name[name_length] != '=')
        return false;
    const char *value = name + name_length + 1;
    *at = value + strcspn(value, "; ");
    snprintf(assignment->name, sizeof assignment->name, "%.*s", name_length, name);
    snprintf(assignment->value, sizeof assignment->value, "%.*s", (int)(*at - value), value);
    return true;
}

const char *cs_assigned_value(const char *text, const char *name, cs_assignment *room) {
    while (cs_next_assignment(&text, room))
        if (strcmp(room->name, name) == 0)
            return room->value;
    return "";
}

void cs_join_assignments(cs_text *all, const char *more, const char *except) {
    for (cs_assignment own, room; cs_next_assignment(&more, &own);)
        if (!*cs_assigned_value(cs_text_string(all), own.name, &room) &&
            !(except && strcmp(own.name, except) == 0))
            cs_text_format(all, "%s%s=%s", all->length ? ";" : "", own.name, own.value);
}

bool cs_same_assignments(const char *a, const char *b) {
    bool agree = strchr(a, '=') || strcmp(a, b) == 0;
    cs_assignment own, other;
    for (int side = 0; side < 2; side++)
        for (const char *at = side ? b : a; cs_next_assignment(&at, &own);)
            agree &= strcmp(own.value, cs_assigned_value(side ? a : b, own.name, &other)) == 0;
    return agree;
}
