/* Chooses the kernels, and the device if one is asked for. */
#ifndef CS_BACKEND_H
#define CS_BACKEND_H

#include "backend/device.h"
#include "config/options.h"
#include "kernels.h"

typedef struct {
    const cs_kernels *kernels;
    cs_device *device; /* NULL on the CPU back ends, which never start OpenCL */
    bool in_full;      /* build each offspring, and evaluate all of it */
} cs_backend;

/* The fastest kernels that this processor runs. */
const cs_kernels *cs_best_kernels(void);

/* Close the back end even if this fails. */
CS_STATUS cs_backend_open(cs_backend *backend, const commasim_options *options,
                          commasim_error *error);
void cs_backend_close(cs_backend *backend);

#endif
