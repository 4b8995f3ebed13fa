#include <stdlib.h>

#include "access/locate.h"
#include "access/ranks.h"
#include "count/multiset.h"
#include "scheme/goals.h"

typedef struct {
    sg_locator locator;
    const sg_tree *tree;
    int *totals;
    int *ends;     /* the node after each subtree, which is its next sibling if it has one */
    mpz_ptr ranks; /* of each subtree in its goal */
    mpz_t group_rank, term;
} ranker;

/* Sets `group_rank` from the branches that weigh as much as `first`. Returns their number. */
static int rank_group(ranker *self, int first, int weight_left)
{
    int weight = self->totals[first];
    int copies = 0;
    for (int node = first; weight_left >= weight && self->totals[node] == weight;
         node = self->ends[node], weight_left -= weight)
        copies++;
    mpz_set_ui(self->group_rank, 0);
    for (int node = first, size = copies; size > 0; node = self->ends[node], size--) {
        sg_multisets(self->term, self->ranks + node, size);
        mpz_add(self->group_rank, self->group_rank, self->term);
    }
    return copies;
}

static void rank_node(ranker *self, int node, const sg_goal *goal)
{
    const sg_tree *tree = self->tree;
    mpz_ptr rank = self->ranks + node;
    sg_add_root_offset(&self->locator, rank, goal, tree->colors[node], tree->weights[node]);
    sg_goal forests = sg_forests_below(tree->scheme, goal, tree->colors[node], tree->weights[node]);
    for (int child = node + 1; forests.weight > 0;) {
        int weight = self->totals[child];
        int copies = rank_group(self, child, forests.weight);
        sg_add_heaviest_offset(&self->locator, rank, &forests, weight, copies, self->group_rank);
        forests = sg_lighter_forests(&forests, weight, copies);
        for (; copies > 0; copies--)
            child = self->ends[child];
    }
}

/* Finds the tree's run, and the nodes at the top of the run's parts. */
static const sg_run *find_run(const ranker *self, const sg_runs *runs, sg_kind kind, int parts[2])
{
    const sg_tree *tree = self->tree;
    int last_child = 0;
    for (int child = 1; child < tree->size; child = self->ends[child])
        last_child = child;
    sg_run_kind run_kind = SG_RUN_ROOT;
    if (kind == SG_FREE && 2 * self->totals[last_child] == runs->n)
        run_kind = last_child > 1 && 2 * self->totals[1] == runs->n ? SG_RUN_MIDDLE : SG_RUN_HALVES;
    parts[0] = run_kind == SG_RUN_MIDDLE ? 1 : 0;
    parts[1] = run_kind == SG_RUN_ROOT ? 0 : last_child;
    const sg_run *run = runs->runs;
    while (run->kind != run_kind || run->color != tree->colors[0] ||
           (run_kind == SG_RUN_HALVES && run->second.of != tree->colors[last_child]))
        run++;
    return run;
}

static void rank_tree(ranker *self, mpz_ptr rank, const sg_runs *runs, sg_kind kind)
{
    const sg_tree *tree = self->tree;
    sg_subtree_weights(tree, self->totals);
    for (int node = tree->size - 1; node >= 0; node--) {
        self->ends[node] = sg_max(self->ends[node], node + 1);
        if (node > 0 && self->ends[tree->parents[node]] == 0)
            self->ends[tree->parents[node]] = self->ends[node];
    }
    int parts[2];
    const sg_run *run = find_run(self, runs, kind, parts);
    for (int node = tree->size - 1; node > parts[0]; node--) {
        int set = tree->scheme->colors[tree->colors[tree->parents[node]]].chld;
        sg_goal goal = node == parts[1] ? run->second : sg_branches(set, self->totals[node]);
        rank_node(self, node, &goal);
    }
    rank_node(self, parts[0], &run->first);
    sg_run_join(run, rank, self->ranks + parts[0], self->ranks + parts[1]);
}

bool sg_rank_of_tree(mpz_ptr rank, const sg_rank_table *table, const sg_runs *runs, sg_kind kind,
                     const sg_tree *tree)
{
    size_t size = (size_t)tree->size;
    ranker self = {.tree = tree,
                   .totals = calloc(size, sizeof(int)),
                   .ends = calloc(size, sizeof(int)),
                   .ranks = sg_integers_new(size)};
    sg_locator_init(&self.locator, table);
    mpz_inits(self.group_rank, self.term, NULL);
    bool ok = self.totals && self.ends && self.ranks;
    if (ok)
        rank_tree(&self, rank, runs, kind);
    mpz_clears(self.group_rank, self.term, NULL);
    sg_locator_free(&self.locator);
    sg_integers_free(self.ranks, size);
    free(self.ends);
    free(self.totals);
    return ok;
}
