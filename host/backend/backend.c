#include "backend/backend.h"

#include <string.h>

size_t cs_list_cpu_backends(cs_cpu_backend *list) {
    size_t count = 0;
    list[count++] = (cs_cpu_backend){&cs_scalar_kernels, "any processor", true};
#ifdef __x86_64__
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                  __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    list[count++] = (cs_cpu_backend){&cs_avx2_kernels, "AVX2, BMI and BMI2", avx2};
    list[count++] =
        (cs_cpu_backend){&cs_avx512_kernels, "AVX-512 F, BW, DQ and VL", avx2 && avx512};
#endif
    return count;
}

const cs_kernels *cs_best_kernels(void) {
    cs_cpu_backend list[CS_CPU_BACKEND_LIMIT];
    size_t best = cs_list_cpu_backends(list) - 1;
    while (best > 0 && !list[best].runs_here)
        best--;
    return list[best].kernels;
}

static commasim_status choose_kernels(cs_backend *backend, const char *name,
                                      commasim_error *error) {
    cs_cpu_backend list[CS_CPU_BACKEND_LIMIT];
    size_t count = cs_list_cpu_backends(list);
    for (size_t i = 0; i < count; i++)
        if (list[i].runs_here && strcmp(list[i].kernels->name, name) == 0) {
            backend->kernels = list[i].kernels;
            return COMMASIM_OK;
        }
    return CS_FAIL(error, COMMASIM_DEVICE_FAILED,
                   "--backend %s: this processor lacks those instructions; use auto", name);
}

commasim_status cs_backend_open(cs_backend *backend, const cs_backend_request *request,
                                commasim_error *error) {
    *backend = (cs_backend){cs_best_kernels(), NULL, request->in_full};
    if (request->on_device)
        return cs_device_open(&backend->device, request->device, request->turn, error);
    return request->kernels ? choose_kernels(backend, request->kernels, error) : COMMASIM_OK;
}

void cs_backend_close(cs_backend *backend) {
    cs_device_close(backend->device);
    backend->device = NULL;
}
