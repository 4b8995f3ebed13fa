#include "tree/canonical.h"

enum { NONE = -1 };

typedef struct node {
    struct node *parent, *child, *sibling;
    int color, weight, total;
    int group; /* the number of siblings of its total, from itself on */
    int index; /* in the canonical tree */
    bool on_path;
} node;

/* The node after `at` in the preorder of the subtree of `top`, or NULL. */
static node *next_in_preorder(node *at, const node *top)
{
    if (at->child)
        return at->child;
    while (at != top && !at->sibling)
        at = at->parent;
    return at == top ? NULL : at->sibling;
}

/* Orders two sorted subtrees as their ranks would. Preorder meets the choices in the order in
 * which they decide a rank, and equal choices so far mean equal shapes so far. */
static int compare(node *a, node *b)
{
    const node *a_top = a;
    const node *b_top = b;
    for (; a && b; a = next_in_preorder(a, a_top), b = next_in_preorder(b, b_top)) {
        if (a->total != b->total)
            return a->total - b->total;
        if (a != a_top && a->group != b->group)
            return a->group - b->group;
        if (a->color != b->color)
            return a->color - b->color;
        if (a->weight != b->weight)
            return a->weight - b->weight;
    }
    return 0;
}

/* Sorts the first `count` siblings of *list, greatest first, and moves *list past them. */
static node *sort_siblings(node **list, int count)
{
    if (count == 1) {
        node *only = *list;
        *list = only->sibling;
        only->sibling = NULL;
        return only;
    }
    node *a = sort_siblings(list, count / 2);
    node *b = sort_siblings(list, count - count / 2);
    node *merged = NULL;
    node **end = &merged;
    while (a && b) {
        node **greater = compare(a, b) >= 0 ? &a : &b;
        *end = *greater;
        end = &(*greater)->sibling;
        *greater = *end;
    }
    *end = a ? a : b;
    return merged;
}

static void mark_groups(node *first)
{
    while (first) {
        int size = 0;
        for (const node *at = first; at && at->total == first->total; at = at->sibling)
            size++;
        for (; size > 0; first = first->sibling)
            first->group = size--;
    }
}

/* Sorts a node's finished children, and hands it to its parent. */
static void finish(node *at)
{
    int count = 0;
    at->total = at->weight;
    for (const node *child = at->child; child; child = child->sibling, count++)
        at->total += child->total;
    if (count > 0) {
        node *children = at->child;
        at->child = sort_siblings(&children, count);
        mark_groups(at->child);
    }
    if (at->parent) {
        at->sibling = at->parent->child;
        at->parent->child = at;
    }
}

/* Returns the node to hang a free tree from. With two centroids, `other` is its child. */
static int find_centroid(const sg_tree *tree, const node *nodes, int *other)
{
    int n = nodes[0].total;
    int centroid = 0;
    int halves[2] = {NONE, NONE};
    for (int i = 0; i < tree->size; i++) {
        if (2 * nodes[i].total > n)
            centroid = i;
        else if (2 * nodes[i].total == n)
            halves[halves[0] != NONE] = i;
    }
    /* Two subtrees of half the weight: siblings below the middle node, or it and its child. */
    if (halves[1] != NONE)
        return tree->parents[halves[1]];
    *other = halves[0];
    return centroid;
}

/* Turns round the path from the old root to the new one. */
static void hang_from(node *root)
{
    node *below = NULL;
    for (node *at = root; at;) {
        node *above = at->parent;
        at->parent = below;
        at->on_path = true;
        below = at;
        at = above;
    }
}

static void append(sg_tree *canonical, node *top, int parent)
{
    for (node *at = top; at; at = next_in_preorder(at, top))
        at->index =
            sg_tree_add(canonical, at == top ? parent : at->parent->index, at->color, at->weight);
}

bool sg_canonicalize(sg_tree *canonical, const sg_tree *tree, sg_kind kind)
{
    node *nodes = sg_tree_work(tree, sizeof *nodes);
    if (!nodes || !sg_tree_reset(canonical, tree->scheme, tree->size))
        return false;
    for (int i = 0; i < tree->size; i++)
        nodes[i] = (node){.parent = i > 0 ? &nodes[tree->parents[i]] : NULL,
                          .color = tree->colors[i],
                          .weight = tree->weights[i],
                          .total = tree->weights[i]};
    for (int i = tree->size - 1; i > 0; i--)
        nodes[i].parent->total += nodes[i].total;

    int other = NONE;
    node *first = &nodes[kind == SG_FREE ? find_centroid(tree, nodes, &other) : 0];
    node *second = other == NONE ? NULL : &nodes[other];
    if (second)
        second->parent = NULL;
    hang_from(first);
    for (int i = tree->size - 1; i >= 0; i--)
        if (!nodes[i].on_path)
            finish(&nodes[i]);
    for (node *at = nodes; at; at = at->parent)
        finish(at);

    bool swapped = second && (first->color != second->color ? first->color > second->color
                                                            : compare(first, second) < 0);
    append(canonical, swapped ? second : first, NONE);
    if (second)
        append(canonical, swapped ? first : second, 0);
    return true;
}
