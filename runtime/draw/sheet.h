/* A sheet of captioned pictures. Graphviz lays out each alone; they are then set in a grid, and
 * Graphviz renders the whole. */
#ifndef SG_DRAW_SHEET_H
#define SG_DRAW_SHEET_H

#include "tree/tree.h"

typedef struct {
    const sg_scheme *scheme;
    bool as_trees;
    int count;
    sg_buffer pictures; /* one Graphviz graph for each */
    sg_buffer dots;     /* the colour and the weight of each of their nodes in turn */
    sg_buffer captions; /* each with its zero byte */
    sg_colors used;
} sg_sheet;

void sg_sheet_add(sg_sheet *sheet, const sg_tree *tree, const char *caption);

/* `type` is one of Graphviz's output formats. */
bool sg_sheet_render(const sg_sheet *sheet, const char *type, sg_buffer *image, sg_error *error);
void sg_sheet_free(sg_sheet *sheet);

#endif
