#ifndef SG_READ_COMPLETE_H
#define SG_READ_COMPLETE_H

#include "tree/tree.h"

/* Fills in what is unknown where the scheme leaves one choice, and checks every clause. */
bool sg_complete_tree(sg_tree *tree, const sg_selection *selection, sg_error *error);

#endif
