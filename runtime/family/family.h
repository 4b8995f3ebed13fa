/* A family owns the tables of a scheme, and builds each when it is first needed. */
#ifndef SG_FAMILY_FAMILY_H
#define SG_FAMILY_FAMILY_H

#include "access/sample.h"
#include "read/read.h"
#include "walk/walker.h"

struct sg_family {
    sg_selection selection;
    sg_tuning tuning;
    sg_error error;
    sg_counts *counts;
    sg_rank_table *table;
    sg_runs *runs;       /* of the weight that was prepared last */
    sg_sampler *sampler; /* likewise */
    sg_tree tree, draft;
};

/* Each makes ready what its name says, and the runs, for weight n. Threads may then share these
 * until the next such call. Failures are in the family's error. */
bool sg_prepare_counts(sg_family *family, int n);
bool sg_prepare_ranks(sg_family *family, int n);
bool sg_prepare_sampler(sg_family *family, int n);

/* Would sg_prepare_ranks be within the limits? */
bool sg_can_rank(sg_family *family, int n);

/* Is there a tree of this rank, at the weight that was prepared last? */
bool sg_check_rank(sg_family *family, mpz_srcptr rank);

/* sg_rank, for text that need not end in a zero byte. */
bool sg_rank_text(sg_family *family, sg_text text, int *n, mpz_ptr rank);

void sg_forget_runs(sg_family *family);
void sg_forget_tables(sg_family *family);

#endif
