/* Output, the progress bar and signals. */
#include "cli/cli.h"

#include <inttypes.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static volatile sig_atomic_t interrupted;
static struct {
    bool on_terminal, drawn, mid_line;
    time_t started;
    uint64_t done_at_start;
} bar;

static void interrupt(int signal_number) {
    interrupted = 1;
}

void cli_clear_progress(void) {
    if (bar.drawn)
        fputs("\r\033[K", stderr);
    bar.drawn = false;
}

static void draw_bar(uint64_t done, uint64_t total, double elapsed) {
    int filled = (int)(BAR_WIDTH * (double)done / (double)total);
    fprintf(stderr, "[%-*.*s] %" PRIu64 " of %" PRIu64 ", ", BAR_WIDTH, filled,
            "##############################", done, total);
    if (done > bar.done_at_start)
        fprintf(stderr, "about %.0f s left, ",
                elapsed * (double)(total - done) / (double)(done - bar.done_at_start));
}

static int show_progress(void *user, uint64_t done, uint64_t total) {
    if (bar.started == 0 || done < bar.done_at_start) {
        bar.started = time(NULL);
        bar.done_at_start = done;
    } else if (bar.on_terminal && !bar.mid_line) {
        double elapsed = difftime(time(NULL), bar.started);
        fputs("\r", stderr);
        if (total > 0)
            draw_bar(done, total, elapsed);
        fprintf(stderr, "%.0f s so far\033[K", elapsed);
        bar.drawn = true;
    }
    return interrupted;
}

static void show_notice(void *user, const char *message) {
    cli_clear_progress();
    fprintf(stderr, "commasim: %s\n", message);
}

void cli_watch(commasim_options *options) {
    /* A second Ctrl-C ends the process at once. */
    struct sigaction action = {.sa_handler = interrupt,
                               .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    bar.on_terminal = isatty(STDERR_FILENO);
    commasim_options_watch(options, show_progress, show_notice, NULL);
}

int cli_write(void *user, const char *text, size_t bytes) {
    cli_clear_progress();
    bar.mid_line = text[bytes - 1] != '\n' && isatty(STDOUT_FILENO);
    return fwrite(text, 1, bytes, stdout) != bytes || fflush(stdout) != 0;
}
