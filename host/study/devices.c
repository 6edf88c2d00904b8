/* The table of `commasim devices`. */
#include "backend/backend.h"
#include "config/options.h"

static void add_row(commasim_table *table, const char *backend, const char *device,
                    const char *state, const char *about) {
    cs_table_text(table, "backend", backend);
    cs_table_text(table, "device", device);
    cs_table_text(table, "state", state);
    cs_table_text(table, "about", about);
    cs_table_end_row(table);
}

commasim_status commasim_devices(const commasim_options *options, commasim_table **result,
                                 commasim_error *error) {
    CS_TRY(cs_options_check(options, "devices", error));
    commasim_table *table = cs_table_new();
    cs_cpu_backend list[CS_CPU_BACKEND_LIMIT];
    size_t count = cs_list_cpu_backends(list);
    for (size_t i = 0; i < count; i++) {
        const char *state = list[i].runs_here ? "available" : "unavailable";
        add_row(table, list[i].kernels->name, "",
                list[i].kernels == cs_best_kernels() ? "auto" : state, list[i].needs);
    }
    commasim_error about;
    size_t device = 0;
    for (; cs_device_describe(device, &about); device++)
        add_row(table, "opencl", cs_spell_count(device).text, "available", about.message);
    if (device == 0)
        add_row(table, "opencl", "", "unavailable", about.message);
    return cs_table_finish(table, COMMASIM_OK, result, error);
}
