#include "count/runs.h"

#include <stdlib.h>

#include "count/multiset.h"
#include "scheme/goals.h"

static sg_run *open_run(sg_runs *runs, sg_run_kind kind, int color, sg_goal first, sg_goal second)
{
    sg_run *run = &runs->runs[runs->count];
    *run = (sg_run){.kind = kind, .color = color, .first = first, .second = second};
    run->multiset = kind != SG_RUN_ROOT && first.of == second.of;
    mpz_inits(run->start, run->size, run->second_size, NULL);
    return run;
}

static void clear_run(sg_run *run)
{
    mpz_clears(run->start, run->size, run->second_size, NULL);
}

static void close_run(sg_runs *runs, sg_run *run)
{
    if (mpz_sgn(run->size) == 0) {
        clear_run(run);
        return;
    }
    mpz_set(run->start, runs->total);
    mpz_add(runs->total, runs->total, run->size);
    runs->count++;
}

static void add_root_run(sg_runs *runs, sg_goal trees)
{
    sg_run *run = open_run(runs, SG_RUN_ROOT, trees.of, trees, trees);
    runs->failed |= !sg_count_trees(run->size, runs->counts, &trees);
    close_run(runs, run);
}

void sg_one_centroid(sg_runs *runs, int color)
{
    int n = runs->n;
    int cap = sg_min((n - 1) / 2, n - runs->counts->scheme->colors[color].mintw);
    add_root_run(runs, sg_trees(color, n, cap, 0));
}

void sg_two_centroids(sg_runs *runs, int first, int second)
{
    int half = runs->n / 2;
    sg_run *run = open_run(runs, SG_RUN_HALVES, first, sg_trees(first, half, half - 1, 1),
                           sg_trees(second, half, half - 1, 1));
    runs->failed |= !sg_count_trees(run->second_size, runs->counts, &run->second);
    if (run->multiset) {
        sg_multisets(run->size, run->second_size, 2);
    } else {
        runs->failed |= !sg_count_trees(run->size, runs->counts, &run->first);
        mpz_mul(run->size, run->size, run->second_size);
    }
    close_run(runs, run);
}

void sg_three_centroids(sg_runs *runs, int middle)
{
    const sg_color *color = &runs->counts->scheme->colors[middle];
    int half = runs->n / 2;
    if (color->mintw > half)
        return;
    sg_goal branches = sg_branches(color->chld, half);
    sg_run *run = open_run(runs, SG_RUN_MIDDLE, middle, branches, branches);
    mpz_set(run->second_size, sg_branch_count(runs->counts, color->chld, half));
    sg_multisets(run->size, run->second_size, 2);
    close_run(runs, run);
}

static void list_runs(sg_runs *runs, sg_kind kind, sg_colors roots)
{
    const sg_scheme *scheme = runs->counts->scheme;
    if (kind == SG_FREE) {
        scheme->engine->list_free_runs(runs, runs->n);
        return;
    }
    for (int c = 0; c < scheme->color_count; c++)
        if (sg_has(roots, c))
            add_root_run(runs, sg_trees(c, runs->n, runs->n, kind == SG_PLANTED));
}

sg_runs *sg_runs_new(const sg_counts *counts, sg_kind kind, sg_colors roots, int n)
{
    sg_runs *runs = calloc(1, sizeof *runs);
    if (!runs)
        return NULL;
    size_t colors = (size_t)counts->scheme->color_count;
    runs->counts = counts;
    runs->n = n;
    runs->runs = malloc((2 * colors + colors * (colors + 1) / 2) * sizeof *runs->runs);
    mpz_init(runs->total);
    if (runs->runs && n > 0)
        list_runs(runs, kind, roots);
    if (!runs->runs || runs->failed) {
        sg_runs_free(runs);
        return NULL;
    }
    return runs;
}

void sg_runs_free(sg_runs *runs)
{
    if (!runs)
        return;
    for (int i = 0; i < runs->count; i++)
        clear_run(&runs->runs[i]);
    mpz_clear(runs->total);
    free(runs->runs);
    free(runs);
}

const sg_run *sg_run_at(const sg_runs *runs, mpz_srcptr rank)
{
    const sg_run *run = &runs->runs[runs->count - 1];
    while (mpz_cmp(run->start, rank) > 0)
        run--;
    return run;
}

void sg_run_split(const sg_run *run, mpz_srcptr rank, mpz_ptr first, mpz_ptr second)
{
    mpz_sub(second, rank, run->start);
    if (run->kind == SG_RUN_ROOT || run->multiset)
        sg_multiset_pop(first, second, run->multiset ? 2 : 1);
    else
        mpz_fdiv_qr(first, second, second, run->second_size);
}

void sg_run_join(const sg_run *run, mpz_ptr rank, mpz_srcptr first, mpz_srcptr second)
{
    if (run->kind == SG_RUN_ROOT) {
        mpz_add(rank, run->start, first);
        return;
    }
    if (run->multiset)
        sg_multisets(rank, first, 2);
    else
        mpz_mul(rank, first, run->second_size);
    mpz_add(rank, rank, second);
    mpz_add(rank, rank, run->start);
}
