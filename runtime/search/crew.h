/* Threads that scan consecutive slices, a round at a time. */
#ifndef SG_SEARCH_CREW_H
#define SG_SEARCH_CREW_H

#include "search/hits.h"

typedef struct sg_crew sg_crew;

/* Later questions have the same measures. Returns NULL after a failure. */
sg_crew *sg_crew_new(const sg_ground *ground, const sg_question *question, sg_error *error);
void sg_crew_free(sg_crew *self);

/* The nanoseconds that an object takes on one thread, very roughly. */
double sg_crew_cost(const sg_crew *self);

/* Scans a round of ranks from `next`, and moves it past them. They are added to the answer or, if
 * `hits` is given, listed. */
bool sg_scan_round(sg_crew *self, const sg_question *question, mpz_ptr next, mpz_srcptr end,
                   sg_answer *answer, sg_hits *hits);

#endif
