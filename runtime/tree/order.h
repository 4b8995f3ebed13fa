/* Puts the children of linked nodes in the order of their ranks, without working out any rank. */
#ifndef SG_TREE_ORDER_H
#define SG_TREE_ORDER_H

#include "scheme/joints.h"

typedef struct sg_knot sg_knot;
struct sg_knot {
    sg_knot *parent, *child, *sibling;
    const sg_color *color;
    int entry; /* by which it hangs */
    int weight, total;
    sg_joint joint;
    int group;  /* the siblings at its port that have its total, from itself on */
    int copies; /* on a shape: likewise those that equal it */
    int index;  /* in the canonical tree */
    bool on_path;
    bool above; /* it has a parent, or the other half, or is planted */
};

enum { SG_INTS_PER_KNOT = 4 };

/* The node after `at` in the preorder of the subtree of `top`, or NULL. */
static inline sg_knot *sg_next_knot(sg_knot *at, const sg_knot *top)
{
    if (at->child)
        return at->child;
    while (at != top && !at->sibling)
        at = at->parent;
    return at == top ? NULL : at->sibling;
}

/* Orders two finished subtrees as their ranks would. */
int sg_compare_knots(sg_knot *a, sg_knot *b);

/* Sorts a node's finished children, gives them the least wiring if it has a shape, and hands it to
 * its parent. `work` has SG_INTS_PER_KNOT for each neighbour. */
void sg_finish_knot(sg_knot *at, int *work);

#endif
