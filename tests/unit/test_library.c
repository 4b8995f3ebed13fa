/* The public interface alone, on two generated schemes in one process. */
#include <string.h>

#include <criterion/criterion.h>

#include "block.h"
#include "gray.h"

typedef struct {
    long trees, stop_at;
} tally;

static int add_up(const sg_tree *tree, void *context)
{
    (void)tree;
    tally *sum = context;
    return ++sum->trees == sum->stop_at;
}

Test(library, a_visitor_can_stop_early)
{
    sg_family *family = sg_open(sg_scheme_block());
    tally sum = {.stop_at = 1000};
    cr_assert_eq(sg_enumerate(family, 60, NULL, NULL, add_up, &sum), SG_OK);
    cr_assert_eq(sum.trees, 1000);
    sg_close(family);
}

Test(library, a_range_excludes_its_end)
{
    sg_family *family = sg_open(sg_scheme_block());
    mpz_t first, end;
    mpz_init_set_ui(first, 5);
    mpz_init_set_ui(end, 22);
    tally sum = {0};
    cr_assert_eq(sg_enumerate(family, 6, first, end, add_up, &sum), SG_OK);
    cr_assert_eq(sum.trees, 17);
    cr_assert_eq(sg_enumerate(family, 6, end, first, add_up, &sum), SG_ERROR_ARGUMENT);
    mpz_set_ui(end, 23);
    cr_assert_eq(sg_enumerate(family, 6, first, end, add_up, &sum), SG_ERROR_RANGE);
    cr_assert_eq(sum.trees, 17);
    mpz_clears(first, end, NULL);
    sg_close(family);
}

Test(library, a_tree_gives_arrays_edges_and_text)
{
    sg_family *family = sg_open(sg_scheme_block());
    mpz_t rank;
    mpz_init(rank);
    int n = 0;
    cr_assert_eq(sg_rank(family, "(red:1,red:2)yellow:1;", &n, rank), SG_OK);
    const sg_tree *tree = NULL;
    cr_assert_eq(sg_unrank(family, n, rank, &tree), SG_OK);

    /* A triangle with a pendant vertex. Of its two halves, the red one comes first. */
    static const int parents[] = {-1, 0, 1};
    static const int colors[] = {SG_COLOR_BLOCK_RED, SG_COLOR_BLOCK_YELLOW, SG_COLOR_BLOCK_RED};
    static const int weights[] = {2, 1, 1};
    static const int pairs[] = {0, 1, 0, 2, 1, 2, 2, 3};
    cr_assert_eq(sg_tree_size(tree), 3);
    cr_assert_arr_eq(sg_tree_parents(tree), parents, sizeof parents);
    cr_assert_arr_eq(sg_tree_colors(tree), colors, sizeof colors);
    cr_assert_arr_eq(sg_tree_weights(tree), weights, sizeof weights);
    size_t edges = 0;
    const int *ends = NULL;
    const char *text = NULL;
    cr_assert_eq(sg_tree_edges(tree, &n, &edges, &ends), SG_OK);
    cr_assert_eq(sg_tree_text(tree, SG_EDGES, &text), SG_OK);
    cr_assert(n == 4 && edges == 4);
    cr_assert_arr_eq(ends, pairs, sizeof pairs);
    cr_assert_str_eq(text, "4 4 0 1 0 2 1 2 2 3");
    cr_assert_eq(sg_tree_text(tree, (sg_format)99, &text), SG_ERROR_ARGUMENT);
    mpz_clear(rank);
    sg_close(family);
}

Test(library, errors_are_values_and_the_family_goes_on)
{
    sg_family *family = sg_open(sg_scheme_gray());
    mpz_t number;
    mpz_init_set_si(number, -1);
    const sg_tree *tree = NULL;
    int n = 0;
    cr_assert_eq(sg_unrank(family, 6, number, &tree), SG_ERROR_RANGE);
    cr_assert_not_null(strstr(sg_message(family), "from 0 to 5"));
    cr_assert_eq(sg_count(family, -1, number), SG_ERROR_ARGUMENT);
    cr_assert_eq(sg_count(family, 1000000000, number), SG_ERROR_LIMIT);
    cr_assert_eq(sg_sample(family, 0, 1, 0, &tree), SG_ERROR_RANGE);
    cr_assert_eq(sg_rank(family, "Bw", &n, number), SG_ERROR_INPUT);
    cr_assert_eq(sg_rank(family, "", &n, number), SG_ERROR_INPUT);
    cr_assert_eq(sg_select(family, SG_FREE, 1), SG_ERROR_ARGUMENT);
    cr_assert_eq(sg_select(family, SG_ROOTED, 2), SG_ERROR_ARGUMENT);

    cr_assert_eq(sg_select(family, SG_ROOTED, 0), SG_OK);
    mpz_set_ui(number, 19);
    cr_assert_eq(sg_unrank(family, 6, number, &tree), SG_OK);
    cr_assert_eq(sg_count(family, 6, number), SG_OK);
    cr_assert_eq(mpz_get_ui(number), 20);
    mpz_clear(number);
    sg_close(family);
}
