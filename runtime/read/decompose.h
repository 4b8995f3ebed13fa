#ifndef SG_READ_DECOMPOSE_H
#define SG_READ_DECOMPOSE_H

#include "tree/graph.h"

bool sg_decompose(sg_tree *tree, const sg_selection *selection, const sg_graph *graph,
                  sg_error *error);

#endif
