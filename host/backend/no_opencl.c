/* The device interface of a build without OpenCL. */
#include "backend/device.h"

#define ABSENT(error)                                                                              \
    CS_FAIL(error, COMMASIM_DEVICE_FAILED, "--backend opencl: this build has no OpenCL")

bool cs_device_describe(size_t number, commasim_error *about) {
    cs_explain(about, "this build has no OpenCL");
    return false;
}

commasim_status cs_device_open(cs_device **device, size_t number, commasim_error *error) {
    return ABSENT(error);
}

void cs_device_close(cs_device *device) {}

commasim_status cs_device_prepare(cs_device *device, const cs_mutation *mutation,
                                  const cs_landscape *landscape, size_t parent_words,
                                  commasim_error *error) {
    return ABSENT(error);
}

commasim_status cs_device_put_parent(cs_device *device, size_t offset, const uint32_t *words,
                                     size_t count, commasim_error *error) {
    return ABSENT(error);
}

commasim_status cs_device_launch(cs_device *device, const cs_launch *launch, cs_winner *winners,
                                 commasim_error *error) {
    return ABSENT(error);
}
