/* The OpenCL loader, which is opened only when it is asked for, and the devices that it offers. */
#ifndef CS_DRIVERS_H
#define CS_DRIVERS_H

#include "base/base.h"

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>

// clang-format off
#define CS_OPENCL_CALLS(CALL) \
    CALL(clGetPlatformIDs) CALL(clGetDeviceIDs) CALL(clGetDeviceInfo) CALL(clCreateContext) \
    CALL(clCreateCommandQueue) CALL(clCreateProgramWithSource) CALL(clBuildProgram) \
    CALL(clGetProgramBuildInfo) CALL(clCreateKernel) CALL(clGetKernelWorkGroupInfo) \
    CALL(clCreateBuffer) CALL(clEnqueueWriteBuffer) CALL(clEnqueueReadBuffer) CALL(clSetKernelArg) \
    CALL(clEnqueueNDRangeKernel) CALL(clWaitForEvents) CALL(clFinish) CALL(clReleaseEvent) \
    CALL(clReleaseMemObject) CALL(clReleaseKernel) CALL(clReleaseProgram) \
    CALL(clReleaseCommandQueue) CALL(clReleaseContext)
// clang-format on

enum { CS_DEVICE_LIMIT = 64 };

typedef struct {
#define CS_POINTER_TO(function) __typeof__(function) *(function);
    CS_OPENCL_CALLS(CS_POINTER_TO)
#undef CS_POINTER_TO
    cl_device_id devices[CS_DEVICE_LIMIT];
    size_t count;
} cs_drivers;

/* Fails, with the cause, unless there is a device. */
CS_STATUS cs_drivers_open(cs_drivers *drivers, commasim_error *error);

#endif
