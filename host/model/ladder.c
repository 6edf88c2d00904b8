#include "model/ladder.h"

#include <math.h>
#include <string.h>
#include <xxhash.h>

enum { SLOTS = 2 * CS_LADDER_NODES, SHOWN_DIGITS = 12 };

#define KEY_BYTES (offsetof(cs_lambda, value) + sizeof(double))

/* The last digits of an exponential differ between machines, and rows must not. */
static double shown_value(const cs_ladder *ladder, const cs_lambda *lambda) {
    if (ladder->cell->running_product || lambda->exponent == 0)
        return lambda->value;
    double decimals = SHOWN_DIGITS - 1 - floor(log10(lambda->value));
    double scale = pow(10, fabs(decimals)), shown;
    if (decimals >= 0)
        return round(lambda->value * scale) / scale;
    return cs_parse_real(cs_spell_rounded(lambda->value, SHOWN_DIGITS).text, &shown)
               ? shown
               : lambda->value;
}

cs_lambda_node *cs_ladder_node(cs_ladder *ladder, const cs_lambda *lambda, cs_lambda_node *spare) {
    size_t slot = XXH3_64bits(lambda, KEY_BYTES) % SLOTS;
    for (; ladder->slots[slot] != 0; slot = (slot + 1) % SLOTS) {
        cs_lambda_node *known = &ladder->nodes[ladder->slots[slot] - 1];
        if (memcmp(&known->lambda, lambda, KEY_BYTES) == 0)
            return known;
    }
    bool has_room = ladder->count < CS_LADDER_NODES;
    cs_lambda_node *node = has_room ? &ladder->nodes[ladder->count] : spare;
    *node = (cs_lambda_node){.offspring = cs_lambda_rounded(&ladder->arithmetic, lambda),
                             .shown = shown_value(ladder, lambda),
                             .number = ladder->count,
                             .lambda = *lambda};
    if (has_room)
        ladder->slots[slot] = (uint32_t)++ladder->count;
    return node;
}

cs_lambda_node *cs_ladder_extend(cs_ladder *ladder, cs_lambda_node *node, bool success,
                                 cs_lambda_node *spare) {
    cs_lambda_rule *rule = ladder->cell->algorithm->rule;
    cs_lambda lambda =
        rule ? rule(ladder->cell, &ladder->arithmetic, &node->lambda, success) : node->lambda;
    cs_lambda_node *next = cs_ladder_node(ladder, &lambda, spare);
    if (next->number != CS_SPARE_NODE)
        node->next[success] = next;
    return next;
}

commasim_status cs_ladder_open(cs_ladder *ladder, const cs_cell *cell, commasim_error *error) {
    *ladder = (cs_ladder){.cell = cell, .arithmetic = cs_cell_arithmetic(cell)};
    ladder->nodes = malloc(CS_LADDER_NODES * sizeof *ladder->nodes);
    ladder->slots = calloc(SLOTS, sizeof *ladder->slots);
    if (!ladder->nodes || !ladder->slots)
        return CS_NO_MEMORY(error);
    cs_lambda first = cs_lambda_of(&ladder->arithmetic, cell->lambda);
    cs_ladder_node(ladder, &first, ladder->nodes);
    return COMMASIM_OK;
}

void cs_ladder_close(cs_ladder *ladder) {
    cs_arithmetic_free(&ladder->arithmetic);
    free(ladder->nodes);
    free(ladder->slots);
    *ladder = (cs_ladder){0};
}
