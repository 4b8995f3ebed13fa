/* Makes a range of numbered lines on several threads, and writes them in order. */
#ifndef SG_CLI_ORDERED_H
#define SG_CLI_ORDERED_H

#include "cli/output.h"

typedef struct {
    const void *job;
    size_t line_bytes; /* roughly */
    /* A worker belongs to one thread and adds to its `lines`. NULL means that memory ran out. */
    void *(*open)(const void *job, sg_lines *lines);
    /* Returns false if a flush fails or memory runs out. */
    bool (*produce)(void *worker, mpz_srcptr first, mpz_srcptr end);
    void (*close)(void *worker);
} sg_producer;

bool sg_write_in_order(const sg_producer *producer, mpz_srcptr first, mpz_srcptr end, int threads,
                       sg_output *output);

#endif
