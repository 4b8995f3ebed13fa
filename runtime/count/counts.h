/* The tables behind counting and sampling: O(n) big integers. */
#ifndef SG_COUNT_COUNTS_H
#define SG_COUNT_COUNTS_H

#include "base/error.h"
#include "count/forest_counts.h"

struct sg_counts {
    const sg_scheme *scheme;
    int limit;
    int order[SG_MAX_COLORS]; /* in which to count the colours of one weight */
    mpz_ptr planted;          /* by colour and weight */
    mpz_ptr branches;         /* by set and weight */
    sg_forest_counts forests[SG_MAX_COLORS];
};

/* Counts up to weight `limit`. Returns NULL when memory runs out. */
sg_counts *sg_counts_new(const sg_scheme *scheme, int limit);
void sg_counts_free(sg_counts *counts);

static inline size_t sg_counts_index(const sg_counts *counts, int line, int weight)
{
    return (size_t)line * ((size_t)counts->limit + 1) + (size_t)weight;
}

static inline mpz_srcptr sg_planted_count(const sg_counts *counts, int color, int weight)
{
    return counts->planted + sg_counts_index(counts, color, weight);
}

static inline mpz_srcptr sg_branch_count(const sg_counts *counts, int set, int weight)
{
    return counts->branches + sg_counts_index(counts, set, weight);
}

/* Counts afresh, up to `limit`, the forests that have no branch heavier than `cap`. */
bool sg_count_capped_forests(sg_forest_counts *capped, const sg_counts *counts, int set, int cap,
                             int limit);

/* The size of a goal of trees. Returns false when memory runs out. */
bool sg_count_trees(mpz_ptr total, const sg_counts *counts, const sg_goal *trees);

#endif
