/* An OpenCL device that holds many trials' parents. One thread may use it at a time. */
#ifndef CS_DEVICE_H
#define CS_DEVICE_H

#include "base/base.h"
#include "kernels.h"

typedef struct cs_device cs_device;

enum {
    CS_JOB_LIMIT = 256,
    CS_RUN_LIMIT = 1 << 16, /* work items in a launch */
    CS_PATCH_LIMIT = 1 << 16
};

/* Patches are applied first. Then `runs` work items serve each job. */
typedef struct {
    const cs_patch *patches;
    const cs_job *jobs;
    uint32_t patch_count, job_count, runs;
    bool in_full;
} cs_launch;

/* The device's name; or false, and why there is none. */
bool cs_device_describe(size_t number, commasim_error *about);
/* Close the device even if this fails. */
CS_STATUS cs_device_open(cs_device **device, size_t number, commasim_error *error);
void cs_device_close(cs_device *device);

CS_STATUS cs_device_prepare(cs_device *device, const cs_mutation *mutation,
                            const cs_landscape *landscape, size_t parent_words,
                            commasim_error *error);
CS_STATUS cs_device_put_parent(cs_device *device, size_t offset, const uint32_t *words,
                               size_t count, commasim_error *error);
/* Gives each job's first best offspring. */
CS_STATUS cs_device_launch(cs_device *device, const cs_launch *launch, cs_winner *winners,
                           commasim_error *error);

#endif
