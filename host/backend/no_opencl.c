/* The device interface of a build without OpenCL. No device opens, so the rest is never called. */
#include "backend/device.h"

#define ABSENT(error)                                                                              \
    CS_FAIL(error, COMMASIM_DEVICE_FAILED, "--backend opencl: this build has no OpenCL")

bool cs_device_describe(size_t number, bool *is_usable, cs_message *about) {
    *about = cs_message_of("this build has no OpenCL");
    return false;
}

commasim_status cs_device_open(cs_device **device, int64_t number, size_t turn,
                               commasim_error *error) {
    return ABSENT(error);
}

void cs_device_close(cs_device *device) {}

cs_message cs_device_name(const cs_device *device) {
    return (cs_message){""};
}

const cs_device_limits *cs_device_limits_of(const cs_device *device) {
    return NULL;
}

commasim_status cs_device_build(cs_device *device, int problem, bool has_long_offspring,
                                commasim_error *error) {
    return ABSENT(error);
}

size_t cs_device_group(const cs_device *device, cs_kernel_id kernel) {
    return 1;
}

commasim_status cs_device_reserve(cs_device *device, unsigned buffer, size_t bytes,
                                  commasim_error *error) {
    return ABSENT(error);
}

commasim_status cs_device_put(cs_device *device, unsigned buffer, const void *data, size_t bytes,
                              commasim_error *error) {
    return ABSENT(error);
}

commasim_status cs_device_read(cs_device *device, unsigned buffer, size_t offset, void *data,
                               size_t bytes, commasim_error *error) {
    return ABSENT(error);
}

commasim_status cs_device_launch(cs_device *device, const cs_launch *launch, double *seconds,
                                 commasim_error *error) {
    return ABSENT(error);
}
