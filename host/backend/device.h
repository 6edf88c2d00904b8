/* An OpenCL device: its limits, buffers and launches. One thread may use it at a time. */
#ifndef CS_DEVICE_H
#define CS_DEVICE_H

#include "base/base.h"

typedef struct cs_device cs_device;

typedef struct {
    bool is_cpu;
    size_t width;                 /* about so many work items keep it busy */
    uint64_t buffer_bytes, bytes; /* the largest buffer, and a prudent total */
    uint64_t local_bytes;
} cs_device_limits;

enum { CS_BUFFER_LIMIT = 8, CS_ANY_DEVICE = -1 };

typedef enum { CS_TAKE_GENERATIONS, CS_SCORE_BLOCKS, CS_WALK_LEVELS, CS_KERNEL_COUNT } cs_kernel_id;

/* A kernel takes its buffers first, then its numbers. */
typedef struct {
    cs_kernel_id kernel;
    size_t count; /* of work items; for CS_SCORE_BLOCKS, of work-groups */
    unsigned buffer_count, buffers[CS_BUFFER_LIMIT], number_count;
    uint64_t numbers[5];
} cs_launch;

/* The device's name, and whether it has OpenCL 1.2; or false, and why there is none. */
bool cs_device_describe(size_t number, bool *is_usable, cs_message *about);
/* With CS_ANY_DEVICE, `turn` picks among the GPUs; without one among the accelerators, or else the
 * rest. Close even if this fails. */
CS_STATUS cs_device_open(cs_device **device, int64_t number, size_t turn, commasim_error *error);
void cs_device_close(cs_device *device);
cs_message cs_device_name(const cs_device *device);
const cs_device_limits *cs_device_limits_of(const cs_device *device);

/* Builds the kernels for a kind of problem, unless it has them. This comes before all below. */
CS_STATUS cs_device_build(cs_device *device, int problem, bool has_long_offspring,
                          commasim_error *error);
/* Work items come in multiples of this. */
size_t cs_device_group(const cs_device *device, cs_kernel_id kernel);

/* Gives a buffer at least this size. If it grows, what it held is lost. */
CS_STATUS cs_device_reserve(cs_device *device, unsigned buffer, size_t bytes,
                            commasim_error *error);
/* Reserves, and writes from the start. */
CS_STATUS cs_device_put(cs_device *device, unsigned buffer, const void *data, size_t bytes,
                        commasim_error *error);
CS_STATUS cs_device_read(cs_device *device, unsigned buffer, size_t offset, void *data,
                         size_t bytes, commasim_error *error);
/* Waits for the kernel, and gives the time that took. */
CS_STATUS cs_device_launch(cs_device *device, const cs_launch *launch, double *seconds,
                           commasim_error *error);

#endif
