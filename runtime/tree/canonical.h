/* The one way in which each tree is laid out, whether it was listed, unranked, drawn or read.
 *
 * Nodes are in preorder. Components, and the children at each port, go by descending weight, and
 * then by descending rank. A free tree hangs from its centroid, or from the middle one of three.
 * With two, it hangs from the first half, and the second half is the root's last child. */
#ifndef SG_TREE_CANONICAL_H
#define SG_TREE_CANONICAL_H

#include "tree/tree.h"

/* Lays out a valid tree. Returns false when memory runs out. */
bool sg_canonicalize(sg_tree *canonical, const sg_tree *tree);

#endif
