#include "engine/engine.h"

#include "model/law.h"

commasim_status cs_engine_check(const cs_cell *cell, bool on_device, commasim_error *error) {
    if (cell->engine == CS_ENGINE_BITS && cell->n > UINT32_MAX)
        return CS_REFUSE(error,
                         "--n %s: expected at most 2^32 - 1, or up to 1e12 with --engine level",
                         cs_spell_count(cell->n).text);
    if (cell->engine == CS_ENGINE_BITS)
        return COMMASIM_OK;
    if (on_device)
        return CS_REFUSE(error, "--backend opencl: --engine level runs on the CPU back ends only");
    return cs_law_check(cell, "--engine level", "--engine bits", error);
}

const cs_engine *cs_engine_for(const cs_cell *cell, const cs_backend *backend) {
    if (cell->engine == CS_ENGINE_LEVEL)
        return &cs_level_engine;
    return backend->device && cs_has_landscape(cell->problem) ? &cs_device_engine : &cs_bits_engine;
}
