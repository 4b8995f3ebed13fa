#ifndef SG_READ_NEWICK_H
#define SG_READ_NEWICK_H

#include "system/lines.h"
#include "tree/tree.h"

bool sg_parse_newick(sg_tree *tree, const sg_selection *selection, sg_text text, sg_error *error);

#endif
