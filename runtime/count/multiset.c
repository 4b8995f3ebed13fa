#include "count/multiset.h"

void sg_multisets(mpz_ptr count, mpz_srcptr kinds, int size)
{
    mpz_add_ui(count, kinds, (unsigned long)size - 1);
    mpz_bin_ui(count, count, (unsigned long)size);
}

uint64_t sg_multisets_clamped(uint64_t kinds, int size)
{
    uint64_t count = kinds;
    for (uint64_t members = 2; members <= (uint64_t)size && count > 1; members++) {
        count = sg_clamped_product(count, sg_clamped_sum(kinds, members - 1));
        if (count == UINT64_MAX)
            break;
        count /= members;
    }
    return count;
}

void sg_multisets_next(mpz_ptr count, mpz_srcptr kinds, int size, mpz_ptr scratch)
{
    mpz_add_ui(scratch, kinds, (unsigned long)size - 1);
    mpz_mul(count, count, scratch);
    mpz_divexact_ui(count, count, (unsigned long)size);
}

/* The answer is the greatest x with x(x+1)...(x+k-1) <= k! rank. That product is at most
 * (x + k/2)^k, so the k-th root less k/2 is never too large, and is close unless x is below k. */
static void estimate_largest(mpz_ptr largest, mpz_srcptr rank, unsigned long size)
{
    mpz_fac_ui(largest, size);
    mpz_mul(largest, largest, rank);
    mpz_root(largest, largest, size);
    mpz_sub_ui(largest, largest, size / 2);
    if (mpz_sgn(largest) <= 0)
        mpz_set_ui(largest, 1);
}

void sg_multiset_pop(mpz_ptr largest, mpz_ptr rank, int size)
{
    if (size == 1 || mpz_sgn(rank) == 0) {
        mpz_set(largest, rank);
        mpz_set_ui(rank, 0);
        return;
    }
    estimate_largest(largest, rank, (unsigned long)size);
    mpz_t first, next;
    mpz_inits(first, next, NULL);
    sg_multisets(first, largest, size);
    for (;;) {
        mpz_add_ui(next, largest, (unsigned long)size);
        mpz_mul(next, next, first);
        mpz_divexact(next, next, largest);
        if (mpz_cmp(next, rank) > 0)
            break;
        mpz_swap(first, next);
        mpz_add_ui(largest, largest, 1);
    }
    mpz_sub(rank, rank, first);
    mpz_clears(first, next, NULL);
}
