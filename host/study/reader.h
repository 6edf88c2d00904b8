#ifndef CS_READER_H
#define CS_READER_H

#include "config/options.h"

/* commasim_load, with the options' watcher. */
CS_STATUS cs_read_trials(const commasim_options *options, const char *path, commasim_batch_fn *sink,
                         void *user, commasim_error *error);

#endif
