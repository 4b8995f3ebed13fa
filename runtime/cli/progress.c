#include "cli/progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static double seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

sg_progress sg_progress_start(bool quiet, int data_descriptor)
{
    double now = seconds();
    return (sg_progress){.on_terminal = !quiet && isatty(STDERR_FILENO) && !isatty(data_descriptor),
                         .started = now,
                         .last_shown = now};
}

static void print_time_left(double left)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"years", 31557600}, {"days", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}};
    size_t unit = 0;
    while (unit + 1 < sizeof units / sizeof *units && left < 2 * units[unit].seconds)
        unit++;
    fprintf(stderr, ", %.3g %s left", left / units[unit].seconds, units[unit].name);
}

void sg_progress_add(sg_progress *progress, uint64_t objects)
{
    const double interval = 0.25;
    progress->done += objects;
    if (!progress->on_terminal || progress->done == 0)
        return;
    double now = seconds();
    if (now - progress->last_shown < interval)
        return;
    progress->last_shown = now;
    progress->shown = true;
    double done = (double)progress->done;
    double rate = done / (now - progress->started);
    fprintf(stderr, "\r%" PRIu64 " objects, %.3g million a second", progress->done, rate / 1e6);
    if (progress->expected > 0) {
        fprintf(stderr, ", %.1f%%", 100 * done / progress->expected);
        print_time_left((progress->expected - done) / rate);
    }
    fputs("\033[K", stderr);
}

void sg_progress_clear(sg_progress *progress)
{
    if (progress->shown)
        fputs("\r\033[K", stderr);
    progress->shown = false;
}

void sg_progress_summarize(const sg_progress *progress, const char *program)
{
    fprintf(stderr, "%s: %" PRIu64 " object%s in %.2f s\n", program, progress->done,
            progress->done == 1 ? "" : "s", seconds() - progress->started);
}
