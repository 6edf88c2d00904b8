#include "engine/engine.h"

#include "model/law.h"

commasim_status cs_engine_check(const cs_cell *cell, const commasim_options *options,
                                commasim_error *error) {
    bool on_device = cs_option_is(options, CS_OPT_BACKEND, "opencl");
    if (cell->engine == CS_ENGINE_BITS)
        return cell->n <= UINT32_MAX ? COMMASIM_OK
                                     : CS_BAD_OPTION(error, CS_OPT_N, cs_spell_count(cell->n).text);
    if (on_device)
        return CS_REFUSE(error, "--backend opencl: --engine level runs on the CPU back ends only");
    return cs_law_check(cell, "--engine level", "--engine bits", error);
}

const cs_engine *cs_engine_for(const cs_cell *cell, const cs_backend *backend) {
    if (cell->engine == CS_ENGINE_LEVEL)
        return &cs_level_engine;
    return backend->device && cs_has_landscape(cell->problem) ? &cs_device_engine : &cs_bits_engine;
}
