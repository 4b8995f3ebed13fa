/* Multisets of positions in a list, written in non-increasing order and ranked lexicographically:
 * 00, 10, 11, 20, 21, 22. */
#ifndef SG_COUNT_MULTISET_H
#define SG_COUNT_MULTISET_H

#include "base/integers.h"

/* The number of multisets of `size` members from a list of `kinds`. This is also the rank of the
 * first multiset whose largest member is `kinds`, so a rank is a sum of these over the members. */
void sg_multisets(mpz_ptr count, mpz_srcptr kinds, int size);
uint64_t sg_multisets_clamped(uint64_t kinds, int size);

/* Turns the count for `size - 1` members into the count for `size`. */
void sg_multisets_next(mpz_ptr count, mpz_srcptr kinds, int size, mpz_ptr scratch);

/* Finds the largest member of the multiset of this rank, and leaves the rank of the others. */
void sg_multiset_pop(mpz_ptr largest, mpz_ptr rank, int size);

/* The same for members that all differ: 10, 20, 21, 30. A rank is a sum of binomials. */
static inline void sg_combination_pop(mpz_ptr largest, mpz_ptr rank, int size)
{
    sg_multiset_pop(largest, rank, size);
    mpz_add_ui(largest, largest, (unsigned long)size - 1);
}

#endif
