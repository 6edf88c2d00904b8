#include "backend/backend.h"

#include <string.h>

typedef struct {
    const cs_kernels *kernels;
    const char *needs;
    bool runs_here;
} cpu_backend;

enum { CPU_BACKEND_LIMIT = 3 };

/* Slowest first. */
static size_t list_cpu_backends(cpu_backend *list) {
    size_t count = 0;
    list[count++] = (cpu_backend){&cs_scalar_kernels, "any processor", true};
#ifdef __x86_64__
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                  __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    list[count++] = (cpu_backend){&cs_avx2_kernels, "AVX2, BMI and BMI2", avx2};
    list[count++] = (cpu_backend){&cs_avx512_kernels, "AVX-512 F, BW, DQ and VL", avx2 && avx512};
#endif
    return count;
}

const cs_kernels *cs_best_kernels(void) {
    cpu_backend list[CPU_BACKEND_LIMIT];
    size_t best = list_cpu_backends(list) - 1;
    while (best > 0 && !list[best].runs_here)
        best--;
    return list[best].kernels;
}

static commasim_status choose_kernels(cs_backend *backend, const char *name,
                                      commasim_error *error) {
    cpu_backend list[CPU_BACKEND_LIMIT];
    size_t count = list_cpu_backends(list);
    for (size_t i = 0; i < count; i++)
        if (list[i].runs_here && strcmp(list[i].kernels->name, name) == 0) {
            backend->kernels = list[i].kernels;
            return COMMASIM_OK;
        }
    return CS_FAIL(error, COMMASIM_DEVICE_FAILED,
                   "--backend %s: this processor lacks those instructions; use auto", name);
}

commasim_status cs_backend_open(cs_backend *backend, const commasim_options *options,
                                commasim_error *error) {
    *backend = (cs_backend){cs_best_kernels(), NULL, cs_option_is(options, CS_OPT_EVAL, "full")};
    int choice;
    uint64_t device;
    CS_TRY(cs_option_choice(options, CS_OPT_EVAL, &choice, error));
    CS_TRY(cs_option_choice(options, CS_OPT_BACKEND, &choice, error));
    CS_TRY(cs_option_count(options, CS_OPT_DEVICE, 0, UINT32_MAX, &device, error));
    if (cs_option_is(options, CS_OPT_BACKEND, "opencl"))
        return cs_device_open(&backend->device, (size_t)device, error);
    if (cs_option_given(options, CS_OPT_DEVICE))
        return CS_REFUSE(error, "--device needs --backend opencl");
    if (cs_option_is(options, CS_OPT_BACKEND, "auto"))
        return COMMASIM_OK;
    return choose_kernels(backend, cs_option_text(options, CS_OPT_BACKEND), error);
}

void cs_backend_close(cs_backend *backend) {
    cs_device_close(backend->device);
    backend->device = NULL;
}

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
    cpu_backend list[CPU_BACKEND_LIMIT];
    size_t count = list_cpu_backends(list);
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
