#include "progress.h"

#include "common/clock.h"
#include "common/vec.h"
#include "pipeline/report.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { TICKS_A_SECOND = 8 };

// In seconds. A log keeps every line, so it gets the first later, and then ever fewer.
static const double terminal_delay = 0.7, log_delay = 2;
static const kw_interval log_interval = {3, 15};

static const char wipe[] = "\r\033[K";

static struct {
    _Atomic(const char *) stage;
    _Atomic(double) fraction; // negative if it is not known
    atomic_bool running, shown;
    bool on_terminal;
    double start;
} line;

static void show(int ticks, double elapsed)
{
    const double fraction = line.fraction;
    char share[16] = "";
    if (fraction > 0)
        snprintf(share, sizeof share, ", %d%%", fraction < 1 ? (int)(100 * fraction) : 100);
    if (line.on_terminal)
        fprintf(stderr, "%s%c %s, %d s%s", wipe, "|/-\\"[ticks % 4], line.stage, (int)elapsed,
                share);
    else
        fprintf(stderr, "%-9s %s, %d s%s\n", "progress", line.stage, (int)elapsed, share);
    line.shown = line.on_terminal;
}

// It has its own thread, so that work which reports nothing is not silent either.
static void *tick(void *unused)
{
    double due = line.on_terminal ? terminal_delay : log_delay;
    for (int ticks = 0; line.running; ticks++) {
        usleep(1000000 / TICKS_A_SECOND);
        const double elapsed = kw_clock() - line.start;
        if (elapsed < due)
            continue;
        flockfile(stderr);
        if (line.running)
            show(ticks, elapsed);
        funlockfile(stderr);
        if (!line.on_terminal)
            due = elapsed + kw_clamp(elapsed / 4, log_interval.min, log_interval.max);
    }
    return unused;
}

static bool watch(void *context, const char *stage, double fraction)
{
    (void)context;
    line.stage = stage;
    line.fraction = fraction;
    return true;
}

// Outputs have no name until they are whole, so there is nothing else to tidy.
static void interrupt(int number)
{
    static const char message[] = "\r\033[Kknotwork: interrupted\n";
    const size_t skip = line.on_terminal ? 0 : sizeof wipe - 1;
    line.running = false;
    if (write(STDERR_FILENO, message + skip, sizeof message - 1 - skip) < 0)
        _exit(128 + number);
    raise(number);
}

kw_progress progress_begin(void)
{
    struct sigaction old;
    line.on_terminal = isatty(STDERR_FILENO);
    if (sigaction(SIGINT, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
        sigaction(SIGINT,
                  &(struct sigaction){.sa_handler = interrupt, .sa_flags = (int)SA_RESETHAND},
                  NULL);
    pthread_t thread;
    progress_name("working");
    line.start = kw_clock();
    line.running = true;
    if (pthread_create(&thread, NULL, tick, NULL) == 0)
        pthread_detach(thread);
    return (kw_progress){watch, NULL};
}

void progress_name(const char *stage)
{
    watch(NULL, stage, -1);
}

void progress_tell(const char *stage, double fraction)
{
    watch(NULL, stage, fraction);
}

void progress_hold(void)
{
    flockfile(stderr);
    if (atomic_exchange(&line.shown, false))
        fputs(wipe, stderr);
}

void progress_release(void)
{
    funlockfile(stderr);
}

void progress_end(void)
{
    progress_hold();
    line.running = false;
    progress_release();
}
