#include <stdlib.h>

#include "access/locate.h"
#include "access/ranks.h"
#include "count/multiset.h"
#include "scheme/goals.h"

/* A part of the tree that is still to be built. Tasks share out the weight, so n of them do. */
typedef struct {
    sg_goal goal;
    int parent;
} task;

typedef struct {
    sg_locator locator;
    sg_tree *tree;
    task *tasks;
    mpz_ptr ranks; /* one for each task, and a spare */
    int count;
} unranker;

/* The task's rank is the next one of `ranks`, which the caller has set. */
static void push(unranker *self, sg_goal goal, int parent)
{
    self->tasks[self->count++] = (task){goal, parent};
}

/* Pushes a task below a heavier part, whose rank is one place further up. */
static void push_unless_empty(unranker *self, sg_goal goal, int parent, bool empty)
{
    if (empty)
        mpz_swap(self->ranks + self->count, self->ranks + self->count + 1);
    else
        push(self, goal, parent);
}

static void do_next_task(unranker *self)
{
    task next = self->tasks[--self->count];
    const sg_goal *goal = &next.goal;
    mpz_ptr rank = self->ranks + self->count;
    if (goal->kind == SG_GOAL_FORESTS) {
        sg_choice heaviest = sg_locate_heaviest(&self->locator, goal, rank, rank + 1);
        push_unless_empty(self, heaviest.rest, next.parent, heaviest.rest.weight == 0);
        push(self, sg_groups(goal->of, heaviest.weight, heaviest.copies), next.parent);
    } else if (goal->kind == SG_GOAL_GROUPS) {
        sg_multiset_pop(rank + 1, rank, goal->most);
        push_unless_empty(self, sg_groups(goal->of, goal->weight, goal->most - 1), next.parent,
                          goal->most == 1);
        push(self, sg_branches(goal->of, goal->weight), next.parent);
    } else {
        sg_choice root = sg_locate_root(&self->locator, goal, rank);
        int node = sg_tree_add(self->tree, next.parent, root.color, root.weight);
        if (root.rest.weight > 0)
            push(self, root.rest, node);
    }
}

static void build(unranker *self, const sg_run *run, mpz_srcptr rank)
{
    sg_run_split(run, rank, self->ranks + 1, self->ranks);
    push_unless_empty(self, run->second, 0, run->kind == SG_RUN_ROOT);
    push(self, run->first,
         run->kind == SG_RUN_MIDDLE ? sg_tree_add(self->tree, -1, run->color, 0) : -1);
    while (self->count > 0)
        do_next_task(self);
}

bool sg_tree_of_rank(sg_tree *tree, const sg_rank_table *table, const sg_runs *runs,
                     mpz_srcptr rank)
{
    const sg_scheme *scheme = table->counts->scheme;
    size_t room = (size_t)runs->n + 1;
    unranker self = {
        .tree = tree, .tasks = malloc(room * sizeof(task)), .ranks = sg_integers_new(room)};
    sg_locator_init(&self.locator, table);
    bool ok =
        self.tasks && self.ranks && sg_tree_reset(tree, scheme, sg_most_nodes(scheme, runs->n));
    if (ok)
        build(&self, sg_run_at(runs, rank), rank);
    sg_locator_free(&self.locator);
    sg_integers_free(self.ranks, room);
    free(self.tasks);
    return ok;
}
