#include "figures/gnuplot.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* gnuplot runs backquotes even within double quotes, but before it reads octal escapes. */
void cs_gnuplot_quote(cs_text *script, const char *text) {
    cs_text_add(script, "\"");
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || strchr("\"\\`$@'#;", *text))
            cs_text_format(script, "\\%03o", (unsigned)*text);
        else
            cs_text_add_bytes(script, text, 1);
    cs_text_add(script, "\"");
}

static int spawn(const char *folder, const char *script, int output, pid_t *child) {
    cs_path argument = cs_path_of("./%s", script);
    char program[] = "gnuplot", defaults[] = "--default-settings";
    char *arguments[] = {program, defaults, argument.text, NULL};
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure)
        return failure;
    if (posix_spawn_file_actions_addchdir_np(&actions, folder) ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) ||
        posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO) ||
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0))
        failure = ENOMEM;
    else
        failure = posix_spawnp(child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Keeps the end of what the child says, which is where its error stands. */
static void read_last_words(int input, char *words, size_t room) {
    size_t length = 0;
    for (ssize_t got; (got = read(input, words + length, room - 1 - length)) != 0;) {
        if (got < 0 && errno != EINTR)
            break;
        length += got > 0 ? (size_t)got : 0;
        if (length == room - 1) {
            memmove(words, words + length / 2, length - length / 2);
            length -= length / 2;
        }
    }
    while (length > 0 && words[length - 1] == '\n')
        length--;
    words[length] = '\0';
}

commasim_status cs_gnuplot_run(const char *folder, const char *script, bool *found,
                               commasim_error *error) {
    int ends[2], outcome = 0;
    pid_t child = 0;
    char words[512];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return CS_IO_FAILED(error, "start", "gnuplot");
    int failure = spawn(folder, script, ends[1], &child);
    close(ends[1]);
    read_last_words(ends[0], words, sizeof words);
    close(ends[0]);
    *found = failure != ENOENT;
    errno = failure;
    if (failure)
        return *found ? CS_IO_FAILED(error, "start", "gnuplot") : COMMASIM_OK;
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    if (outcome != 0)
        return CS_FAIL(error, COMMASIM_IO_FAILED, "gnuplot failed on %s/%s: %s", folder, script,
                       words);
    return COMMASIM_OK;
}
