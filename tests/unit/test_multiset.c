#include "count/multiset.h"
#include "support.h"

/* The next non-increasing sequence in lexicographic order. */
static void step(unsigned long *members, int size)
{
    int at = size - 1;
    for (; at > 0 && members[at] == members[at - 1]; at--)
        members[at] = 0;
    members[at]++;
}

Test(multiset, popping_follows_the_lexicographic_order)
{
    mpz_t rank, member;
    mpz_inits(rank, member, NULL);
    for (int size = 1; size <= 40; size += 1 + size / 4) {
        unsigned long members[40] = {0};
        for (unsigned long position = 0; position < 1500; position++, step(members, size)) {
            mpz_set_ui(rank, position);
            for (int i = 0; i < size; i++) {
                sg_multiset_pop(member, rank, size - i);
                if (mpz_cmp_ui(member, members[i]) != 0)
                    cr_assert_fail("size %d, rank %lu, member %d", size, position, i);
            }
        }
    }
    mpz_clears(rank, member, NULL);
}

Test(multiset, the_estimate_is_corrected_on_both_sides_of_a_boundary)
{
    mpz_t largest, rank, found;
    mpz_inits(largest, rank, found, NULL);
    for (unsigned long bits = 1; bits < 700; bits += 37)
        for (int size = 2; size < 200; size *= 3)
            for (unsigned long before = 0; before <= 1; before++) {
                mpz_ui_pow_ui(largest, 2, bits);
                mpz_add_ui(rank, largest, (unsigned long)size - 1);
                mpz_bin_ui(rank, rank, (unsigned long)size);
                mpz_sub_ui(rank, rank, before);
                sg_multiset_pop(found, rank, size);
                mpz_add_ui(found, found, before);
                cr_assert_eq(mpz_cmp(found, largest), 0);
            }
    mpz_clears(largest, rank, found, NULL);
}

Test(multiset, small_counts_are_exact_and_large_ones_stop)
{
    cr_assert_eq(sg_multisets_clamped(3, 2), 6);
    cr_assert_eq(sg_multisets_clamped(9, 6), 3003);
    cr_assert_eq(sg_multisets_clamped(1, 2000), 1);
    cr_assert_eq(sg_multisets_clamped(0, 3), 0);
    cr_assert_eq(sg_multisets_clamped(UINT64_C(1) << 40, 2), UINT64_MAX);
}
