/* The goals that a scheme gives rise to. */
#ifndef SG_SCHEME_GOALS_H
#define SG_SCHEME_GOALS_H

#include "scheme/rules.h"

static inline sg_goal sg_trees(int color, int weight, int cap, int above)
{
    return (sg_goal){SG_GOAL_TREES, color, weight, sg_min(cap, weight), 0, 0, above};
}

static inline sg_goal sg_branches(int set, int weight)
{
    return (sg_goal){SG_GOAL_BRANCHES, set, weight, weight, 0, 0, 1};
}

static inline sg_goal sg_groups(int set, int weight, int copies)
{
    return (sg_goal){SG_GOAL_GROUPS, set, weight, weight, copies, copies, 0};
}

/* The colours that the root can have in a goal of trees or branches. */
static inline sg_colors sg_root_colors(const sg_scheme *scheme, const sg_goal *goal)
{
    return goal->kind == SG_GOAL_TREES ? SG_BIT(goal->of) : scheme->sets[goal->of];
}

/* The forests below a root of this colour and weight. */
static inline sg_goal sg_forests_below(const sg_scheme *scheme, const sg_goal *trees, int color,
                                       int own)
{
    const sg_color *root = &scheme->colors[color];
    return sg_bounded_forests(root->chld, trees->weight - own, trees->cap,
                              root->mindeg - trees->above, root->maxdeg - trees->above);
}

/* What is left of a forest without some copies of a branch. */
static inline sg_goal sg_forests_without(const sg_goal *forests, int weight, int copies, int cap)
{
    return sg_bounded_forests(forests->of, forests->weight - copies * weight, cap,
                              forests->least - copies, forests->most - copies);
}

/* What is left of a forest after its heaviest branches. */
static inline sg_goal sg_lighter_forests(const sg_goal *forests, int weight, int copies)
{
    return sg_forests_without(forests, weight, copies, weight - 1);
}

#endif
