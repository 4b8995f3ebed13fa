#include "access/sample.h"

#include <stdlib.h>

#include "access/random.h"
#include "scheme/goals.h"
#include "tree/canonical.h"

struct sg_sampler {
    const sg_runs *runs;
    sg_kind kind;
    sg_forest_counts below_centroid[SG_MAX_COLORS]; /* by colour, under the centroid's cap */
    sg_forest_counts below_half[SG_MAX_COLORS];     /* by colour, where a half's cap binds */
};

/* A part that is still to be drawn, or the order to repeat the nodes from `original` on. */
typedef struct {
    sg_goal goal;
    const sg_forest_counts *forests; /* for a tree or a branch, NULL or empty if no cap binds */
    int parent;
    int repeats, original;
} task;

typedef struct {
    const sg_counts *counts;
    sg_random random;
    sg_tree *tree;
    task *tasks;
    int count;
    mpz_t pick, bound, scratch;
} draw;

/* Counts the forests below the root of these trees, unless the cap makes no difference. */
static bool count_below(sg_forest_counts *by_color, const sg_counts *counts, const sg_goal *trees)
{
    const sg_color *root = &counts->scheme->colors[trees->of];
    if (trees->cap >= trees->weight - root->minw || by_color[trees->of].cells)
        return true;
    return sg_count_capped_forests(&by_color[trees->of], counts, root->chld, trees->cap,
                                   trees->weight);
}

sg_sampler *sg_sampler_new(const sg_runs *runs, sg_kind kind)
{
    sg_sampler *sampler = calloc(1, sizeof *sampler);
    if (!sampler)
        return NULL;
    sampler->runs = runs;
    sampler->kind = kind;
    bool ok = true;
    for (const sg_run *run = runs->runs; ok && run < runs->runs + runs->count; run++) {
        if (run->kind == SG_RUN_ROOT)
            ok = count_below(sampler->below_centroid, runs->counts, &run->first);
        else if (run->kind == SG_RUN_HALVES)
            ok = count_below(sampler->below_half, runs->counts, &run->first) &&
                 count_below(sampler->below_half, runs->counts, &run->second);
    }
    if (!ok) {
        sg_sampler_free(sampler);
        return NULL;
    }
    return sampler;
}

void sg_sampler_free(sg_sampler *sampler)
{
    for (int c = 0; sampler && c < SG_MAX_COLORS; c++) {
        sg_forest_counts_free(&sampler->below_centroid[c]);
        sg_forest_counts_free(&sampler->below_half[c]);
    }
    free(sampler);
}

/* Does the pick fall among the next `count` outcomes? If not, it moves past them. */
static bool picks(draw *self, mpz_srcptr count)
{
    mpz_sub(self->pick, self->pick, count);
    return mpz_sgn(self->pick) < 0;
}

static void push(draw *self, sg_goal goal, const sg_forest_counts *forests, int parent)
{
    if (goal.weight > 0)
        self->tasks[self->count++] = (task){.goal = goal, .forests = forests, .parent = parent};
}

/* The subtree that is drawn next will be added `repeats` more times below `parent`. */
static void push_repeats(draw *self, int repeats, int parent)
{
    if (repeats > 0)
        self->tasks[self->count++] =
            (task){.parent = parent, .repeats = repeats, .original = self->tree->size};
}

static void repeat(sg_tree *tree, const task *order)
{
    int end = tree->size;
    for (int copy = 0; copy < order->repeats; copy++) {
        int shift = tree->size - order->original;
        for (int node = order->original; node < end; node++)
            sg_tree_add(tree, node == order->original ? order->parent : tree->parents[node] + shift,
                        tree->colors[node], tree->weights[node]);
    }
}

static int draw_color(draw *self, const sg_goal *branches)
{
    sg_colors colors = self->counts->scheme->sets[branches->of];
    if (sg_has_several(colors)) {
        sg_random_below(&self->random, self->pick,
                        sg_branch_count(self->counts, branches->of, branches->weight));
        while (
            !picks(self, sg_planted_count(self->counts, __builtin_ctzll(colors), branches->weight)))
            colors &= colors - 1;
    }
    return __builtin_ctzll(colors);
}

static mpz_srcptr size_below(draw *self, const sg_goal *trees, const sg_forest_counts *forests,
                             int color, int own)
{
    sg_goal below = sg_forests_below(self->counts->scheme, trees, color, own);
    return sg_forest_count(forests, &below, self->scratch);
}

static int draw_own_weight(draw *self, const sg_goal *trees, const sg_forest_counts *forests, int c)
{
    const sg_color *color = &self->counts->scheme->colors[c];
    int own = color->minw;
    int heaviest = sg_min(trees->weight, color->maxw);
    if (own == heaviest)
        return own;
    mpz_srcptr total = sg_planted_count(self->counts, c, trees->weight);
    if (trees->kind == SG_GOAL_TREES) {
        mpz_set_ui(self->bound, 0);
        for (int each = own; each <= heaviest; each++)
            mpz_add(self->bound, self->bound, size_below(self, trees, forests, c, each));
        total = self->bound;
    }
    sg_random_below(&self->random, self->pick, total);
    while (!picks(self, size_below(self, trees, forests, c, own)))
        own++;
    return own;
}

static void draw_root(draw *self, const task *at)
{
    const sg_scheme *scheme = self->counts->scheme;
    int color = at->goal.kind == SG_GOAL_TREES ? at->goal.of : draw_color(self, &at->goal);
    const sg_forest_counts *forests = at->forests;
    if (!forests || !forests->cells)
        forests = &self->counts->forests[scheme->colors[color].chld];
    int own = draw_own_weight(self, &at->goal, forests, color);
    push(self, sg_forests_below(scheme, &at->goal, color, own), forests,
         sg_tree_add(self->tree, at->parent, color, own));
}

/* Picks a term of the recurrence for forests: some copies of a branch, and any forest beside
 * them. Most of the mass is at one copy and at the ends of the range of weights. */
static void draw_branch(draw *self, const task *at)
{
    const sg_goal *goal = &at->goal;
    mpz_mul_ui(self->bound, sg_forest_count(at->forests, goal, self->scratch),
               (unsigned long)goal->weight);
    sg_random_below(&self->random, self->pick, self->bound);
    for (int copies = 1;; copies++) {
        int low = 1;
        int high = sg_min(goal->cap, goal->weight / copies);
        for (int step = 1; low <= high; step++) {
            int weight = step % 4 == 0 ? low++ : high--;
            sg_goal rest = sg_forests_without(goal, weight, copies, goal->cap);
            mpz_submul(self->pick, at->forests->weighted + weight,
                       sg_forest_count(at->forests, &rest, self->scratch));
            if (mpz_sgn(self->pick) < 0) {
                push(self, rest, at->forests, at->parent);
                push_repeats(self, copies - 1, at->parent);
                push(self, sg_branches(goal->of, weight), NULL, at->parent);
                return;
            }
        }
    }
}

/* Among the T^2 ordered pairs, each multiset of two different parts occurs twice. Adding the T
 * equal pairs once more makes that true of all. */
static bool draws_equal_parts(draw *self, const sg_run *run)
{
    if (!run->multiset)
        return false;
    mpz_add_ui(self->bound, run->second_size, 1);
    sg_random_below(&self->random, self->pick, self->bound);
    return mpz_sgn(self->pick) == 0;
}

static void push_run(draw *self, const sg_sampler *sampler)
{
    sg_random_below(&self->random, self->pick, sampler->runs->total);
    const sg_run *run = sg_run_at(sampler->runs, self->pick);
    if (run->kind == SG_RUN_ROOT) {
        push(self, run->first, &sampler->below_centroid[run->color], -1);
        return;
    }
    bool halves = run->kind == SG_RUN_HALVES;
    int parent = halves ? -1 : sg_tree_add(self->tree, -1, run->color, 0);
    if (draws_equal_parts(self, run))
        push_repeats(self, 1, 0);
    else
        push(self, run->second, halves ? &sampler->below_half[run->second.of] : NULL, 0);
    push(self, run->first, halves ? &sampler->below_half[run->first.of] : NULL, parent);
}

bool sg_draw_tree(sg_tree *tree, sg_tree *draft, const sg_sampler *sampler, uint64_t seed,
                  uint64_t index)
{
    const sg_runs *runs = sampler->runs;
    const sg_scheme *scheme = runs->counts->scheme;
    if (!sg_tree_reset(draft, scheme, sg_most_nodes(scheme, runs->n)))
        return false;
    /* The tasks share out the weight, so there are at most n. */
    draw self = {.counts = runs->counts,
                 .random = sg_random_stream(seed, index),
                 .tree = draft,
                 .tasks = malloc((size_t)runs->n * sizeof(task))};
    if (!self.tasks)
        return false;
    mpz_inits(self.pick, self.bound, self.scratch, NULL);
    push_run(&self, sampler);
    while (self.count > 0) {
        task next = self.tasks[--self.count];
        if (next.repeats > 0)
            repeat(draft, &next);
        else if (next.forests && next.goal.kind == SG_GOAL_FORESTS)
            draw_branch(&self, &next);
        else
            draw_root(&self, &next);
    }
    mpz_clears(self.pick, self.bound, self.scratch, NULL);
    free(self.tasks);
    return sg_canonicalize(tree, draft, sampler->kind);
}
