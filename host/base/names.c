#include "base/names.h"

#include <jansson.h>

size_t cs_names_find(const cs_names *names, const char *name, size_t length) {
    const json_t *number = json_object_getn(names->numbers, name, length);
    return number ? (size_t)json_integer_value(number) : CS_NO_NAME;
}

size_t cs_names_add(cs_names *names, const char *name, size_t length) {
    size_t known = cs_names_find(names, name, length);
    if (known != CS_NO_NAME)
        return known;
    if (!names->numbers)
        names->numbers = json_object();
    json_t *number = json_integer((json_int_t)names->count);
    if (json_object_setn_new_nocheck(names->numbers, name, length, number) != 0)
        return CS_NO_NAME;
    return names->count++;
}

void cs_names_free(cs_names *names) {
    json_decref(names->numbers);
    *names = (cs_names){0};
}
