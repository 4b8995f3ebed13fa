#ifndef SG_TREE_REROOT_H
#define SG_TREE_REROOT_H

#include "tree/tree.h"

/* Hangs a tree in preorder from another of its nodes. Returns false when memory runs out. */
bool sg_reroot(sg_tree *turned, const sg_tree *tree, int root);

#endif
