#include "count/counts.h"

#include <stdlib.h>

#include "scheme/goals.h"

mpz_ptr sg_planted(sg_counts *counts, int color, int n)
{
    return counts->planted + sg_counts_index(counts, color, n);
}

mpz_srcptr sg_all_forests(const sg_counts *counts, int set, int weight)
{
    const sg_forest_counts *forests = &counts->forests[set];
    return sg_forest_row(forests, forests->rows.count - 1) + weight;
}

static void add_forests(mpz_ptr total, const sg_forest_counts *forests, int weight, int least,
                        int most)
{
    if (sg_surely_no_forests(weight, least, most))
        return;
    mpz_add(total, total, sg_forest_row(forests, sg_row_of(forests->rows, most)) + weight);
    if (least > 0)
        mpz_sub(total, total, sg_forest_row(forests, least - 1) + weight);
}

void sg_add_forests(mpz_ptr total, const sg_counts *counts, int set, int weight, int least,
                    int most)
{
    add_forests(total, &counts->forests[set], weight, least, most);
}

static void count_weight(sg_counts *counts, int n)
{
    const sg_scheme *scheme = counts->scheme;
    for (int set = 0; set < scheme->set_count; set++)
        sg_count_forks(&counts->forests[set], n);
    scheme->engine->count_planted(counts, n);
    for (int set = 0; set < scheme->set_count; set++) {
        mpz_ptr branches = counts->branches + sg_counts_index(counts, set, n);
        for (int c = 0; c < scheme->color_count; c++)
            if (sg_has(scheme->sets[set], c))
                mpz_add(branches, branches, sg_planted_count(counts, c, n));
        sg_count_singles(&counts->forests[set], n, branches);
    }
}

sg_counts *sg_counts_new(const sg_scheme *scheme, int limit)
{
    sg_counts *counts = calloc(1, sizeof *counts);
    if (!counts)
        return NULL;
    counts->scheme = scheme;
    counts->limit = limit;
    sg_counting_order(scheme, counts->order);
    counts->planted = sg_integers_new(sg_counts_index(counts, scheme->color_count, 0));
    counts->branches = sg_integers_new(sg_counts_index(counts, scheme->set_count, 0));
    bool ok = counts->planted && counts->branches;
    for (int set = 0; ok && set < scheme->set_count; set++)
        ok = sg_forest_counts_init(&counts->forests[set], sg_rows_for(scheme, set, limit), limit);
    if (!ok) {
        sg_counts_free(counts);
        return NULL;
    }
    for (int n = 1; n <= limit; n++)
        count_weight(counts, n);
    return counts;
}

void sg_counts_free(sg_counts *counts)
{
    if (!counts)
        return;
    sg_integers_free(counts->planted, sg_counts_index(counts, counts->scheme->color_count, 0));
    sg_integers_free(counts->branches, sg_counts_index(counts, counts->scheme->set_count, 0));
    for (int set = 0; set < counts->scheme->set_count; set++)
        sg_forest_counts_free(&counts->forests[set]);
    free(counts);
}

bool sg_count_capped_forests(sg_forest_counts *capped, const sg_counts *counts, int set, int cap,
                             int limit)
{
    if (!sg_forest_counts_init(capped, counts->forests[set].rows, limit))
        return false;
    mpz_srcptr none = sg_branch_count(counts, set, 0);
    for (int n = 1; n <= limit; n++) {
        sg_count_forks(capped, n);
        sg_count_singles(capped, n, n <= cap ? sg_branch_count(counts, set, n) : none);
    }
    return true;
}

static void add_trees(mpz_ptr total, const sg_forest_counts *forests, const sg_color *root,
                      const sg_goal *trees)
{
    for (int own = root->minw; own <= sg_min(trees->weight, root->maxw); own++)
        add_forests(total, forests, trees->weight - own, root->mindeg - trees->above,
                    root->maxdeg - trees->above);
}

/* Takes away the trees with a branch above the cap, where no more than two such branches fit. */
static void subtract_overweight(mpz_ptr total, const sg_counts *counts, const sg_color *root,
                                const sg_goal *trees)
{
    const sg_forest_counts *forests = &counts->forests[root->chld];
    int least = root->mindeg - trees->above - 1;
    int most = root->maxdeg - trees->above - 1;
    /* The trees of weight `rest` with room for one more branch: a window over the root's weight. */
    mpz_t hosts, gone;
    mpz_inits(hosts, gone, NULL);
    for (int rest = 0; rest < trees->weight - trees->cap; rest++) {
        add_forests(hosts, forests, rest - root->minw, least, most);
        mpz_set_ui(gone, 0);
        add_forests(gone, forests, rest - root->maxw - 1, least, most);
        mpz_sub(hosts, hosts, gone);
        mpz_submul(total, hosts, sg_branch_count(counts, root->chld, trees->weight - rest));
    }
    /* Two different halves under a weightless root were taken away twice. */
    if (2 * (trees->cap + 1) == trees->weight && root->minw == 0 && least <= 1 && 1 <= most) {
        mpz_bin_ui(gone, sg_branch_count(counts, root->chld, trees->cap + 1), 2);
        mpz_add(total, total, gone);
    }
    mpz_clears(hosts, gone, NULL);
}

bool sg_count_trees(mpz_ptr total, const sg_counts *counts, const sg_goal *trees)
{
    const sg_color *root = &counts->scheme->colors[trees->of];
    mpz_set_ui(total, 0);
    if (trees->weight < root->mintw)
        return true;
    if (2 * (trees->cap + 1) >= trees->weight) {
        add_trees(total, &counts->forests[root->chld], root, trees);
        subtract_overweight(total, counts, root, trees);
        return true;
    }
    sg_forest_counts capped;
    if (!sg_count_capped_forests(&capped, counts, root->chld, trees->cap, trees->weight))
        return false;
    add_trees(total, &capped, root, trees);
    sg_forest_counts_free(&capped);
    return true;
}
