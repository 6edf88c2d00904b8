#include "backend/device.h"

#include "base/files.h"

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

extern const unsigned char cs_opencl_source[];

enum { PLATFORM_LIMIT = 16, DEVICE_LIMIT = 64, GPU_GROUP = 32 };
enum { PATCH_PARENTS, BEST_OF_RUNS, BEST_OF_JOBS, KERNEL_COUNT };
enum { MUTATION, LANDSCAPE, PARENTS, JOBS, RUN_WINNERS, JOB_WINNERS, PATCHES, BUFFER_COUNT };

struct cs_device {
    cl_device_id id;
    cl_context context;
    cl_command_queue queue;
    cl_program program;
    cl_kernel kernels[KERNEL_COUNT];
    cl_mem buffers[BUFFER_COUNT];
    size_t group; /* fixed, since some drivers compile again for each size */
};

static commasim_status checked(cl_int code, const char *call, commasim_error *error) {
    if (code == CL_SUCCESS)
        return COMMASIM_OK;
    return CS_FAIL(error, COMMASIM_DEVICE_FAILED, "OpenCL: %s failed with error %d", call, code);
}

#define CL_TRY(function, ...) CS_TRY(checked(function(__VA_ARGS__), #function, error))
#define CL_MAKE(object, function, ...)                                                             \
    do {                                                                                           \
        cl_int code;                                                                               \
        (object) = function(__VA_ARGS__, &code);                                                   \
        CS_TRY(checked(code, #function, error));                                                   \
    } while (0)

/* A platform that fails to answer has no devices to offer. */
static size_t ask_platforms(cl_device_id *devices) {
    cl_platform_id platforms[PLATFORM_LIMIT];
    cl_uint platform_count, count = 0, found;
    if (clGetPlatformIDs(PLATFORM_LIMIT, platforms, &platform_count) != CL_SUCCESS)
        return 0;
    for (cl_uint i = 0; i < CS_MIN(platform_count, PLATFORM_LIMIT) && count < DEVICE_LIMIT; i++)
        if (clGetDeviceIDs(platforms[i], CL_DEVICE_TYPE_ALL, DEVICE_LIMIT - count, devices + count,
                           &found) == CL_SUCCESS)
            count = CS_MIN(count + found, DEVICE_LIMIT);
    return count;
}

/* The library's only state outside its handles, and it is about the drivers' own: they start once
 * in a process, not safely from two threads, and their threads do not survive a fork. */
static pthread_mutex_t driver_lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic pid_t driver_process;

static commasim_status list_devices(cl_device_id *devices, size_t *count, commasim_error *error) {
    pid_t first = 0;
    if (!atomic_compare_exchange_strong(&driver_process, &first, getpid()) && first != getpid())
        return CS_FAIL(
            error, COMMASIM_DEVICE_FAILED,
            "OpenCL cannot be used in a process that was forked after using it; "
            "start a new process (in Python, multiprocessing's \"spawn\"), or use --backend auto");
    pthread_mutex_lock(&driver_lock);
    *count = ask_platforms(devices);
    pthread_mutex_unlock(&driver_lock);
    return COMMASIM_OK;
}

/* PoCL fails without a word if it cannot write its cache. */
static commasim_status check_cache(commasim_error *error) {
    const char *folder = getenv("POCL_CACHE_DIR");
    if (!folder ||
        (cs_make_folders(folder, error) == COMMASIM_OK && access(folder, W_OK | X_OK) == 0))
        return COMMASIM_OK;
    return CS_FAIL(
        error, COMMASIM_DEVICE_FAILED,
        "--backend opencl: POCL_CACHE_DIR is %s, which is no folder that PoCL can write to",
        folder);
}

bool cs_device_describe(size_t number, commasim_error *about) {
    cl_device_id devices[DEVICE_LIMIT];
    char name[256] = "unnamed", version[256] = "";
    size_t count;
    if (check_cache(about) || list_devices(devices, &count, about))
        return false;
    if (number >= count) {
        cs_explain(about, "no OpenCL driver offers a device");
        return false;
    }
    /* The defaults above stand in for an answer that does not come. */
    clGetDeviceInfo(devices[number], CL_DEVICE_NAME, sizeof name, name, NULL);
    clGetDeviceInfo(devices[number], CL_DEVICE_VERSION, sizeof version, version, NULL);
    cs_explain(about, "%s, %.15s", name, version);
    return true;
}

static commasim_status build_program(cs_device *device, commasim_error *error) {
    const char *source = (const char *)cs_opencl_source;
    char flags[160], log[1 << 14] = "";
    snprintf(flags, sizeof flags,
             "-w -DPHILOX_M0=%uul -DPHILOX_M1=%uul -DPHILOX_W0=%uu -DPHILOX_W1=%uu", PHILOX_M4x32_0,
             PHILOX_M4x32_1, PHILOX_W32_0, PHILOX_W32_1);
    CL_MAKE(device->program, clCreateProgramWithSource, device->context, 1, &source, NULL);
    cl_int built = clBuildProgram(device->program, 1, &device->id, flags, NULL, NULL);
    if (built != CL_SUCCESS) {
        clGetProgramBuildInfo(device->program, device->id, CL_PROGRAM_BUILD_LOG, sizeof log, log,
                              NULL);
        return CS_FAIL(error, COMMASIM_DEVICE_FAILED,
                       "OpenCL: clBuildProgram failed with error %d: %s", built, log);
    }
    static const char *const names[KERNEL_COUNT] = {"patch_parents", "best_of_runs",
                                                    "best_of_jobs"};
    for (size_t i = 0; i < KERNEL_COUNT; i++) {
        size_t most;
        CL_MAKE(device->kernels[i], clCreateKernel, device->program, names[i]);
        CL_TRY(clGetKernelWorkGroupInfo, device->kernels[i], device->id, CL_KERNEL_WORK_GROUP_SIZE,
               sizeof most, &most, NULL);
        device->group = CS_MIN(device->group, most);
    }
    return COMMASIM_OK;
}

static commasim_status make_buffer(cs_device *device, size_t which, size_t bytes,
                                   commasim_error *error) {
    if (device->buffers[which])
        clReleaseMemObject(device->buffers[which]);
    CL_MAKE(device->buffers[which], clCreateBuffer, device->context, CL_MEM_READ_WRITE, bytes,
            NULL);
    return COMMASIM_OK;
}

commasim_status cs_device_open(cs_device **opened, size_t number, commasim_error *error) {
    cl_device_id devices[DEVICE_LIMIT];
    size_t count;
    CS_TRY(check_cache(error));
    CS_TRY(list_devices(devices, &count, error));
    if (count == 0)
        return CS_FAIL(error, COMMASIM_DEVICE_FAILED,
                       "--backend opencl: no OpenCL driver offers a device; install one, such as "
                       "pocl-opencl-icd, or use --backend auto");
    if (number >= count)
        return CS_REFUSE(error, "--device %zu: expected 0 to %zu, as `commasim devices` lists",
                         number, count - 1);
    cs_device *device = *opened = calloc(1, sizeof *device);
    if (!device)
        return CS_NO_MEMORY(error);
    device->id = devices[number];
    cl_device_type type;
    cl_bool little_endian;
    CL_TRY(clGetDeviceInfo, device->id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    CL_TRY(clGetDeviceInfo, device->id, CL_DEVICE_ENDIAN_LITTLE, sizeof little_endian,
           &little_endian, NULL);
    if (!little_endian)
        return CS_FAIL(error, COMMASIM_DEVICE_FAILED, "--device %zu is big-endian", number);
    device->group = type & CL_DEVICE_TYPE_GPU ? GPU_GROUP : 1;
    CL_MAKE(device->context, clCreateContext, NULL, 1, &device->id, NULL, NULL);
    CL_MAKE(device->queue, clCreateCommandQueue, device->context, device->id, 0);
    CS_TRY(make_buffer(device, MUTATION, sizeof(cs_mutation), error));
    CS_TRY(make_buffer(device, LANDSCAPE, sizeof(cs_landscape), error));
    CS_TRY(make_buffer(device, JOBS, CS_JOB_LIMIT * sizeof(cs_job), error));
    CS_TRY(make_buffer(device, RUN_WINNERS, CS_RUN_LIMIT * sizeof(cs_winner), error));
    CS_TRY(make_buffer(device, JOB_WINNERS, CS_JOB_LIMIT * sizeof(cs_winner), error));
    CS_TRY(make_buffer(device, PATCHES, CS_PATCH_LIMIT * sizeof(cs_patch), error));
    return build_program(device, error);
}

void cs_device_close(cs_device *device) {
    if (!device)
        return;
    if (device->queue) {
        clFinish(device->queue);
        clReleaseCommandQueue(device->queue);
    }
    for (size_t i = 0; i < BUFFER_COUNT; i++)
        if (device->buffers[i])
            clReleaseMemObject(device->buffers[i]);
    for (size_t i = 0; i < KERNEL_COUNT; i++)
        if (device->kernels[i])
            clReleaseKernel(device->kernels[i]);
    if (device->program)
        clReleaseProgram(device->program);
    if (device->context)
        clReleaseContext(device->context);
    free(device);
}

static commasim_status put(cs_device *device, size_t which, size_t offset, const void *data,
                           size_t bytes, commasim_error *error) {
    CL_TRY(clEnqueueWriteBuffer, device->queue, device->buffers[which], CL_TRUE, offset, bytes,
           data, 0, NULL, NULL);
    return COMMASIM_OK;
}

commasim_status cs_device_prepare(cs_device *device, const cs_mutation *mutation,
                                  const cs_landscape *landscape, size_t parent_words,
                                  commasim_error *error) {
    CS_TRY(make_buffer(device, PARENTS, parent_words * sizeof(uint32_t), error));
    CS_TRY(put(device, MUTATION, 0, mutation, sizeof *mutation, error));
    return put(device, LANDSCAPE, 0, landscape, sizeof *landscape, error);
}

commasim_status cs_device_put_parent(cs_device *device, size_t offset, const uint32_t *words,
                                     size_t count, commasim_error *error) {
    return put(device, PARENTS, offset * sizeof *words, words, count * sizeof *words, error);
}

/* Every kernel takes its buffers first, then its numbers. */
typedef struct {
    size_t kernel, items;
    cl_uint buffer_count, buffers[5], number_count, numbers[3];
} kernel_call;

static commasim_status enqueue(cs_device *device, const kernel_call *call, cl_event *event,
                               commasim_error *error) {
    cl_kernel kernel = device->kernels[call->kernel];
    for (cl_uint i = 0; i < call->buffer_count; i++)
        CL_TRY(clSetKernelArg, kernel, i, sizeof(cl_mem), &device->buffers[call->buffers[i]]);
    for (cl_uint i = 0; i < call->number_count; i++)
        CL_TRY(clSetKernelArg, kernel, call->buffer_count + i, sizeof(cl_uint), &call->numbers[i]);
    size_t items = (call->items + device->group - 1) / device->group * device->group;
    CL_TRY(clEnqueueNDRangeKernel, device->queue, kernel, 1, NULL, &items, &device->group, 0, NULL,
           event);
    return COMMASIM_OK;
}

static commasim_status run_kernels(cs_device *device, const cs_launch *launch, cs_winner *winners,
                                   cl_event *events, commasim_error *error) {
    cl_uint jobs = launch->job_count, runs = launch->runs, patches = launch->patch_count;
    const kernel_call calls[KERNEL_COUNT] = {
        {PATCH_PARENTS, patches, 2, {PARENTS, PATCHES}, 1, {patches}},
        {BEST_OF_RUNS,
         (size_t)jobs * runs,
         5,
         {MUTATION, LANDSCAPE, PARENTS, JOBS, RUN_WINNERS},
         3,
         {jobs, runs, launch->in_full}},
        {BEST_OF_JOBS, runs > 1 ? jobs : 0, 2, {RUN_WINNERS, JOB_WINNERS}, 2, {jobs, runs}}};
    if (patches > 0)
        CS_TRY(put(device, PATCHES, 0, launch->patches, patches * sizeof(cs_patch), error));
    CS_TRY(put(device, JOBS, 0, launch->jobs, jobs * sizeof(cs_job), error));
    cl_uint queued = 0;
    for (size_t i = 0; i < KERNEL_COUNT; i++)
        if (calls[i].items > 0)
            CS_TRY(enqueue(device, &calls[i], &events[queued++], error));
    /* A kernel that fails while it runs shows only in a read that waits for its event. */
    CL_TRY(clEnqueueReadBuffer, device->queue,
           device->buffers[runs > 1 ? JOB_WINNERS : RUN_WINNERS], CL_TRUE, 0,
           jobs * sizeof *winners, winners, queued, events, NULL);
    return COMMASIM_OK;
}

commasim_status cs_device_launch(cs_device *device, const cs_launch *launch, cs_winner *winners,
                                 commasim_error *error) {
    cl_event events[KERNEL_COUNT] = {0};
    commasim_status status = run_kernels(device, launch, winners, events, error);
    for (size_t i = 0; i < KERNEL_COUNT; i++)
        if (events[i])
            clReleaseEvent(events[i]);
    return status;
}
