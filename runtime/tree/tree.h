/* A tree as arrays. Every parent comes before its children. */
#ifndef SG_TREE_TREE_H
#define SG_TREE_TREE_H

#include "base/buffer.h"
#include "scheme/rules.h"

/* A colour or a weight that some input leaves out. */
enum { SG_UNKNOWN = -1 };

/* What is derived from a tree on request. It is apart so that the tree itself can be const. */
typedef struct {
    sg_buffer work, edges, text;
} sg_tree_scratch;

struct sg_tree {
    const sg_scheme *scheme;
    bool is_own_graph; /* each node is one vertex, and the edges are the tree's */
    int size, capacity;
    int *parents, *colors, *weights;
    sg_tree_scratch *scratch;
};

/* Empties the tree, which may be all zeros, and makes room for `capacity` nodes. */
bool sg_tree_reset(sg_tree *tree, const sg_scheme *scheme, int capacity);
void sg_tree_free(sg_tree *tree);

static inline int sg_tree_add(sg_tree *tree, int parent, int color, int weight)
{
    tree->parents[tree->size] = parent;
    tree->colors[tree->size] = color;
    tree->weights[tree->size] = weight;
    return tree->size++;
}

/* An uninitialised item for each node and one more, valid until the next call; or NULL. */
void *sg_tree_work(const sg_tree *tree, size_t item_size);

int sg_total_weight(const sg_tree *tree);

/* The weight of each node's subtree. */
void sg_subtree_weights(const sg_tree *tree, int *totals);

#endif
