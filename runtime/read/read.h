/* From the text of one object to a valid tree of a family. Parents come before their children. */
#ifndef SG_READ_READ_H
#define SG_READ_READ_H

#include "system/lines.h"
#include "tree/tree.h"

/* Newick, graph6 or sparse6. */
bool sg_read_object(sg_tree *tree, const sg_selection *selection, sg_text text, sg_error *error);

/* The text without blanks around it and without headers such as >>graph6<<. */
sg_text sg_without_headers(sg_text text);
/* Tells the formats apart by the first line of an object. */
bool sg_looks_like_newick(const sg_scheme *scheme, sg_text line);

#endif
