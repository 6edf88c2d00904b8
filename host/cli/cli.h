/* The command. It uses the library's public header alone. */
#ifndef CLI_H
#define CLI_H

#include <commasim/commasim.h>

#include <stdbool.h>
#include <stdio.h>

typedef enum { NO_PATH, ONE_PATH, MANY_PATHS } cli_paths;

typedef struct {
    commasim_options *options;
    const char **paths;
    size_t path_count;
    commasim_error error;
} cli_request;

typedef struct {
    const char *name, *arguments, *purpose, *examples;
    cli_paths paths;
    commasim_status (*perform)(cli_request *request);
} cli_command;

/* Ends with a command that has no name. */
extern const cli_command cli_commands[];

void cli_print_overview(FILE *to);
void cli_print_help(const cli_command *command);
void cli_print_manual(void);

/* Progress and notices on standard error, and Ctrl-C. */
void cli_watch(commasim_options *options);
void cli_clear_progress(void);
commasim_write_fn cli_write;

/* The launcher's number of processes, and this one's rank; 1 and 0 without a launcher. */
int cli_launched_ranks(void);
int cli_launched_rank(void);
/* commasim_run_report, over MPI if a launcher started several processes. */
commasim_status cli_run(cli_request *request);

#endif
