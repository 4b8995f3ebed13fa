/* The formats that are a line of numbers. */
#ifndef SG_READ_NUMBERS_H
#define SG_READ_NUMBERS_H

#include "system/lines.h"
#include "tree/tree.h"

bool sg_is_numbers(sg_text line);

/* `edges` or `pairs`. */
bool sg_parse_edges(sg_graph *graph, sg_text line, sg_format format, sg_buffer *work,
                    sg_error *error);

/* `parent` or `level`. The tree is bare: its colours, weights and joints are unknown. */
bool sg_parse_bare_tree(sg_tree *tree, const sg_selection *selection, sg_text line,
                        sg_format format, sg_buffer *work, sg_error *error);

#endif
