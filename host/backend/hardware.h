/* Names what a back end runs on. */
#ifndef CS_HARDWARE_H
#define CS_HARDWARE_H

#include "backend/backend.h"

/* The device, or the processor's model; its architecture where the system does not tell that. */
cs_message cs_hardware_of(const cs_backend *backend);

#endif
