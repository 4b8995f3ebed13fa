#include "support.h"

static void check_round_trip(const subject *tested, int n, mpz_srcptr rank, sg_format format)
{
    int weight = 0;
    mpz_t found;
    mpz_init(found);
    const char *text = text_of_rank(tested->family, n, rank, format);
    if (sg_rank(tested->family, text, &weight, found) != SG_OK || weight != n ||
        mpz_cmp(found, rank) != 0)
        cr_assert_fail("%s, n %d: %s: %s", tested->name, n, text, sg_message(tested->family));
    mpz_clear(found);
}

static void check_weight(const subject *tested, int n, sg_format format)
{
    n = prepare_ranks_near(tested->family, n);
    const sg_runs *runs = tested->family->runs;
    gmp_randstate_t random;
    gmp_randinit_lc_2exp_size(random, 64);
    mpz_t rank;
    mpz_init(rank);
    for (const sg_run *run = runs->runs; run < runs->runs + runs->count; run++) {
        check_round_trip(tested, n, run->start, format);
        mpz_add(rank, run->start, run->size);
        mpz_sub_ui(rank, rank, 1);
        check_round_trip(tested, n, rank, format);
        for (int i = 0; i < 4; i++) {
            mpz_urandomm(rank, random, run->size);
            mpz_add(rank, rank, run->start);
            check_round_trip(tested, n, rank, format);
        }
    }
    mpz_clear(rank);
    gmp_randclear(random);
}

static void check_newick(subject *tested)
{
    static const int weights[] = {300, 299, 128, 51, 50, 17, 4, 3, 2, 1};
    bool own_kind = tested->family->selection.kind == tested->parsed.scheme.kind &&
                    !sg_has_components(&tested->family->selection);
    for (size_t i = own_kind ? 0 : 2; i < sizeof weights / sizeof *weights; i++)
        check_weight(tested, weights[i], SG_NEWICK);
}

Test(ranks, rank_undoes_unrank_at_the_ends_of_runs_and_between)
{
    for_each_shipped_family(check_newick);
}

Test(ranks, rank_undoes_unrank_on_random_schemes)
{
    for (int index = 0; index < RANDOM_SCHEME_COUNT; index++) {
        subject *tested = open_random_subject(index);
        check_weight(tested, 10 + index % 31, SG_NEWICK);
        close_subject(tested);
    }
}

Test(ranks, graphs_are_read_by_the_shape_of_the_scheme)
{
    static const char *const schemes[] = {
        "gray",
        "block",
        "alkane",
        "series-reduced",
        "triangular-cactus",
        "(scheme s (color v (mindeg 2) (chld b) (as vertex)) (color b (minw 0) (maxw 3) (chld v) "
        "(as block)))",
        "(scheme s (color b (minw 0) (mindeg 3) (chld v) (as block)) (color v (chld v b) (as "
        "vertex)))",
        "(scheme s (trees rooted) (color v (chld v) (as vertex)))",
        "(scheme s (trees planted) (color a (maxdeg 2) (chld a b) (as vertex)) (color b (mindeg 4) "
        "(chld a) (as vertex)))",
    };
    for (size_t i = 0; i < sizeof schemes / sizeof *schemes; i++) {
        subject *tested = open_subject(schemes[i]);
        for (int n = 66; n > 0; n -= n > 61 || n < 18 ? 1 : 29) {
            check_weight(tested, n, SG_GRAPH6);
            check_weight(tested, n, SG_SPARSE6);
        }
        close_subject(tested);
    }
}
