/* Running under mpirun. MPI starts only if a launcher started several processes. */
#include "cli/cli.h"

#include <stdlib.h>

static int launcher_number(const char *open_mpi, const char *pmi, int otherwise) {
    const char *text = getenv(open_mpi) ? getenv(open_mpi) : getenv(pmi);
    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

int cli_launched_ranks(void) {
    return launcher_number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", 1);
}

int cli_launched_rank(void) {
    return launcher_number("OMPI_COMM_WORLD_RANK", "PMI_RANK", 0);
}

static commasim_status refuse(cli_request *request, const char *why) {
    snprintf(request->error.message, sizeof request->error.message, "%s; use --shard I/N instead",
             why);
    return COMMASIM_BAD_INPUT;
}

#ifdef COMMASIM_WITH_MPI
#include <mpi.h>

static int send_message(void *user, int to, const void *data, size_t bytes) {
    return MPI_Send(data, (int)bytes, MPI_BYTE, to, 0, MPI_COMM_WORLD);
}

static int probe(void *user, int *from, size_t *bytes) {
    int waiting, count = 0;
    MPI_Status about;
    int failure = MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &about);
    if (!failure && waiting)
        failure = MPI_Get_count(&about, MPI_BYTE, &count);
    *from = !failure && waiting ? about.MPI_SOURCE : -1;
    *bytes = (size_t)count;
    return failure;
}

static int receive_message(void *user, int from, void *data, size_t bytes) {
    return MPI_Recv(data, (int)bytes, MPI_BYTE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static commasim_status run_on_cluster(cli_request *request) {
    commasim_cluster cluster = {sizeof cluster, NULL, 0, 1, send_message, probe, receive_message};
    int threading;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &cluster.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &cluster.ranks);
    commasim_status status =
        threading < MPI_THREAD_SERIALIZED
            ? refuse(request, "this MPI cannot be called from threads")
            : commasim_options_set_cluster(request->options, &cluster, &request->error);
    if (status == COMMASIM_OK)
        status = commasim_run_report(request->options, cli_write, NULL, &request->error);
    /* Bad input is found before any work starts. Otherwise other ranks may be mid-trial. */
    if (status != COMMASIM_OK && status != COMMASIM_BAD_INPUT) {
        fprintf(stderr, "commasim: %s\n", request->error.message);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    MPI_Finalize();
    return status;
}
#else
static commasim_status run_on_cluster(cli_request *request) {
    return refuse(request, "this build has no MPI, so every process would repeat the whole run");
}
#endif

commasim_status cli_run(cli_request *request) {
    if (cli_launched_ranks() > 1)
        return run_on_cluster(request);
    return commasim_run_report(request->options, cli_write, NULL, &request->error);
}
