/* The paint for a colour's nodes: its own name if that is a colour of SVG, else a stock one. */
#ifndef SG_DRAW_PAINT_H
#define SG_DRAW_PAINT_H

#include "base/buffer.h"

bool sg_names_paint(const char *name);

/* Appends the attributes of a Graphviz node. */
void sg_put_paint(sg_buffer *dot, const sg_scheme *scheme, int color);

#endif
