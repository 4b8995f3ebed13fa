/* The graph that a tree stands for. Vertices are numbered in the preorder of their nodes. */
#ifndef SG_TREE_GRAPH_H
#define SG_TREE_GRAPH_H

#include "tree/tree.h"

/* The vertices from `first` up to, but not including, `end`. */
typedef struct {
    int first, end;
} sg_span;

/* Receives the neighbours of a vertex that come before it, in ascending order. */
typedef void sg_neighbour_visitor(int vertex, const sg_span *spans, int count, void *context);

int sg_vertex_count(const sg_tree *tree);

/* Visits the vertices in order. The tree is in preorder. Returns false without memory. */
bool sg_visit_neighbours(const sg_tree *tree, sg_neighbour_visitor *visit, void *context);
/* passages.c: the same, for the trees that have those. */
bool sg_visit_through_passages(const sg_tree *tree, sg_neighbour_visitor *visit, void *context);

#endif
