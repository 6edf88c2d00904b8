#include "backend/hardware.h"

#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

cs_message cs_hardware_of(const cs_backend *backend) {
    static const char field[] = "model name";
    if (backend->device)
        return cs_device_name(backend->device);
    struct utsname system;
    cs_message name = cs_message_of("%s", uname(&system) == 0 ? system.machine : "unknown"), line;
    FILE *file = fopen("/proc/cpuinfo", "re");
    while (file && fgets(line.text, sizeof line.text, file))
        if (strncmp(line.text, field, strlen(field)) == 0) {
            const char *value = line.text + strlen(field);
            value += strspn(value, " \t:");
            name = cs_message_of("%.*s", (int)strcspn(value, "\n"), value);
            break;
        }
    if (file)
        fclose(file);
    return name;
}
