#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <criterion/criterion.h>

#include "dsl.h"
#include "family/family.h"

typedef struct {
    dsl_scheme parsed;
    sg_family *family;
    const char *name;
} subject;

/* A shipped scheme by its name, or a scheme's text if it starts with a bracket. */
subject *open_subject(const char *name_or_text);
/* Every fifth has components. */
subject *open_random_subject(int index);
void close_subject(subject *opened);

/* Calls `check` for each shipped scheme, with each kind of tree that it can have, and once with
 * components. */
void for_each_shipped_family(void (*check)(subject *));

/* Prepares ranks for n, or for the greatest weight below it that the limits allow. */
int prepare_ranks_near(sg_family *family, int n);

/* The number of trees, or UINT64_MAX if there are more. */
uint64_t count_of(sg_family *family, int n);

/* Valid until the next call on the family. */
const char *text_of_rank(sg_family *family, int n, mpz_srcptr rank, sg_format format);

#endif
