/* An flock, where the file system has them. Lustre, NFS and DVS may not. There the writer makes a
 * file with its host and process in it, and a thread keeps that file's time fresh. */
#include "study/lock.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FRESH_SECONDS = 5, STALE_SECONDS = 60, NAME_BYTES = 300 };

struct cs_lock {
    int file, owner_file;
    cs_path owner_path;
    pthread_t thread;
    bool has_thread;
    atomic_bool is_released;
};

typedef struct {
    char text[NAME_BYTES];
} name;

static name name_of(long process) {
    name own;
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    snprintf(own.text, sizeof own.text, "process %ld on %s", process, host);
    return own;
}

static name read_owner(const cs_lock *lock) {
    name owner = {""};
    FILE *file = fopen(lock->owner_path.text, "re");
    if (file) {
        owner.text[fread(owner.text, 1, sizeof owner.text - 1, file)] = '\0';
        fclose(file);
    }
    return owner;
}

/* Both times are the file system's, so hosts' clocks may differ. */
static bool has_live_owner(const cs_lock *lock) {
    struct stat owned, now;
    if (stat(lock->owner_path.text, &owned) != 0)
        return false;
    name owner = read_owner(lock);
    long process = strtol(owner.text + strcspn(owner.text, " "), NULL, 10);
    if (process > 0 && strcmp(owner.text, name_of(process).text) == 0 &&
        kill((pid_t)process, 0) != 0 && errno == ESRCH)
        return false;
    return futimens(lock->file, NULL) != 0 || fstat(lock->file, &now) != 0 ||
           now.st_mtime - owned.st_mtime < STALE_SECONDS;
}

static void *keep_fresh(void *argument) {
    cs_lock *lock = argument;
    for (unsigned tick = 0; !lock->is_released; tick++) {
        if (tick % (20 * FRESH_SECONDS) == 0)
            futimens(lock->owner_file, NULL);
        cs_sleep(0.05);
    }
    return NULL;
}

static commasim_status refuse(const cs_lock *lock, const char *folder, commasim_error *error) {
    return CS_REFUSE(error,
                     "%s is locked: another commasim is writing to it (%s). If that has died, the "
                     "lock lapses within %d seconds",
                     folder, read_owner(lock).text, STALE_SECONDS);
}

static commasim_status become_owner(cs_lock *lock, const char *folder, commasim_error *error) {
    name own = name_of(getpid());
    const char *path = lock->owner_path.text;
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return errno == EEXIST ? refuse(lock, folder, error) : CS_IO_FAILED(error, "write", path);
    lock->owner_file = file;
    if (write(file, own.text, strlen(own.text)) < 0 || fsync(file) != 0)
        return CS_IO_FAILED(error, "write", path);
    /* A rival that found the same stale file may be about to replace ours. */
    cs_sleep(0.1);
    if (strcmp(read_owner(lock).text, own.text) != 0)
        return refuse(lock, folder, error);
    lock->has_thread = pthread_create(&lock->thread, NULL, keep_fresh, lock) == 0;
    return lock->has_thread ? COMMASIM_OK : CS_NO_MEMORY(error);
}

commasim_status cs_lock_take(cs_lock **taken, const char *folder, commasim_error *error) {
    cs_path path = cs_path_of("%s/.lock", folder);
    cs_lock *lock = *taken = calloc(1, sizeof *lock);
    if (!lock)
        return CS_NO_MEMORY(error);
    lock->owner_file = -1;
    lock->owner_path = cs_path_of("%s.owner", path.text);
    lock->file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock->file < 0)
        return CS_IO_FAILED(error, "write", path.text);
    bool is_locked = flock(lock->file, LOCK_EX | LOCK_NB) == 0;
    if (!is_locked && errno == EWOULDBLOCK)
        return CS_REFUSE(error, "%s is locked: another commasim is writing to it", folder);
    bool had_owner = cs_exists(lock->owner_path.text);
    if (had_owner && has_live_owner(lock))
        return refuse(lock, folder, error);
    if (had_owner)
        unlink(lock->owner_path.text);
    return is_locked ? COMMASIM_OK : become_owner(lock, folder, error);
}

void cs_lock_release(cs_lock *lock) {
    if (!lock)
        return;
    lock->is_released = true;
    if (lock->has_thread)
        pthread_join(lock->thread, NULL);
    if (lock->owner_file >= 0) {
        close(lock->owner_file);
        if (strcmp(read_owner(lock).text, name_of(getpid()).text) == 0)
            unlink(lock->owner_path.text);
    }
    if (lock->file >= 0)
        close(lock->file);
    free(lock);
}
