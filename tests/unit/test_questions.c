/* The library's questions, on measures that CMake has generated. */
#include <criterion/criterion.h>

#include "gray.h"

typedef struct {
    sg_family *family;
    long calls, total;
    int64_t last;
    long stop_after;
} notes;

static int note_count(const sg_value *values, mpz_srcptr count, void *context)
{
    notes *seen = context;
    cr_assert(seen->calls++ == 0 || values[0].integer > seen->last);
    seen->last = values[0].integer;
    seen->total += mpz_get_si(count);
    return 0;
}

static int note_hit(const sg_tree *tree, mpz_srcptr rank, void *context)
{
    notes *seen = context;
    sg_value value;
    cr_assert_eq(sg_evaluate(seen->family, tree, "diameter", &value), SG_OK);
    seen->total += value.integer;
    seen->last = mpz_get_si(rank);
    return ++seen->calls == seen->stop_after;
}

/* A034853: the 551 trees on 12 vertices have diameters from 2 to 11, and 45 have diameter 4. */
Test(questions, tally_and_filter)
{
    sg_family *family = sg_open(sg_scheme_gray());
    notes tally = {0};
    cr_assert_eq(sg_tally(family, 12, NULL, NULL, NULL, (const char *[]){"diameter", NULL},
                          note_count, &tally),
                 SG_OK);
    cr_assert(tally.calls == 10 && tally.total == 551 && tally.last == 11);

    const char *where[] = {"diameter=4", NULL};
    notes hits = {.family = family, .stop_after = 20};
    cr_assert_eq(sg_filter(family, 12, NULL, NULL, where, note_hit, &hits), SG_OK);
    cr_assert_eq(hits.calls, 20);
    mpz_t next;
    mpz_init_set_si(next, hits.last + 1);
    cr_assert_eq(sg_filter(family, 12, next, NULL, where, note_hit, &hits), SG_OK);
    cr_assert(hits.calls == 45 && hits.total == 4L * 45);
    mpz_clear(next);
    sg_close(family);
}

/* The path has the greatest Wiener index, (n^3 - n) / 6, and the star the least, (n - 1)^2. */
Test(questions, extremes)
{
    sg_family *family = sg_open(sg_scheme_gray());
    notes hits = {.family = family};
    sg_value best;
    cr_assert_eq(sg_maximize(family, 15, NULL, NULL, NULL, "wiener", &best, note_hit, &hits),
                 SG_OK);
    cr_assert(best.integer == 560 && hits.calls == 1 && hits.total == 14);
    cr_assert_eq(sg_minimize(family, 15, NULL, NULL, NULL, "gap", &best, NULL, NULL), SG_OK);
    cr_assert_eq(best.integer, 14 * 14 - 15);
    cr_assert_eq(sg_minimize(family, 15, NULL, NULL, (const char *[]){"diameter=99", NULL}, "abc",
                             &best, NULL, NULL),
                 SG_ERROR_RANGE);
    cr_assert_eq(sg_minimize(family, 15, NULL, NULL, NULL, "leaves", &best, NULL, NULL),
                 SG_ERROR_ARGUMENT);
    sg_close(family);
}

Test(questions, one_tree)
{
    sg_family *family = sg_open(sg_scheme_gray());
    const sg_tree *path = NULL;
    sg_value value;
    cr_assert_eq(sg_sample(family, 3, 1, 0, &path), SG_OK);
    cr_assert_eq(sg_evaluate(family, path, "independence-polynomial", &value), SG_OK);
    cr_assert(value.type == SG_POLYNOMIAL && value.degree == 2);
    cr_assert_arr_eq(value.coefficients, ((int64_t[]){1, 3, 1}), sizeof(int64_t[3]));
    cr_assert_eq(sg_evaluate(family, path, "abc", &value), SG_OK);
    cr_assert(value.type == SG_REAL && value.real == 1.414213562);
    sg_close(family);
}
