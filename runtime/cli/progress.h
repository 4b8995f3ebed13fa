/* What a run says on standard error: progress on a terminal, and a summary. */
#ifndef SG_CLI_PROGRESS_H
#define SG_CLI_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool on_terminal, shown;
    double started, last_shown;
    double expected; /* objects; 0 if that is unknown */
    uint64_t done;
} sg_progress;

/* Progress is left out where it would mix with the data. */
sg_progress sg_progress_start(bool quiet, int data_descriptor);
void sg_progress_add(sg_progress *progress, uint64_t objects);
void sg_progress_clear(sg_progress *progress);
void sg_progress_summarize(const sg_progress *progress, const char *program);

#endif
