/* A sheet of captioned pictures. Graphviz lays out each alone; they are then set in a grid, and
 * Graphviz renders the whole. */
#ifndef SG_DRAW_SHEET_H
#define SG_DRAW_SHEET_H

#include "tree/tree.h"

/* Lengths are in inches. */
typedef struct {
    int color, weight;
    bool is_root;
    double x, y;
} sg_dot;

typedef struct {
    int ends[2];    /* among the picture's dots */
    sg_joint joint; /* in a tree: of the second end */
} sg_stroke;

typedef struct {
    size_t first_dot, first_stroke;
    int dots, strokes;
    double width, height;
} sg_picture;

typedef struct {
    const sg_scheme *scheme;
    bool as_trees;
    bool layered; /* the trees have roots, which go on top */
    int count;
    sg_buffer pictures, dots, strokes;
    sg_buffer captions; /* each with its zero byte */
    sg_colors used;
} sg_sheet;

static inline sg_picture *sg_picture_at(const sg_sheet *sheet, int index)
{
    return (sg_picture *)sheet->pictures.data + index;
}

static inline sg_dot *sg_dots_of(const sg_sheet *sheet, const sg_picture *picture)
{
    return (sg_dot *)sheet->dots.data + picture->first_dot;
}

static inline const sg_stroke *sg_stroke_of(const sg_sheet *sheet, const sg_picture *picture,
                                            int index)
{
    return (const sg_stroke *)sheet->strokes.data + picture->first_stroke + index;
}

static inline double sg_dot_width(const sg_sheet *sheet)
{
    return sheet->as_trees ? 0.22 : 0.13;
}

void sg_sheet_add(sg_sheet *sheet, const sg_tree *tree, const char *caption);

/* `type` is one of Graphviz's output formats. */
bool sg_sheet_render(sg_sheet *sheet, const char *type, sg_buffer *image, sg_error *error);
void sg_sheet_free(sg_sheet *sheet);

/* layout.c: gives each dot its position and each picture its size. */
bool sg_lay_out(sg_sheet *sheet, sg_error *error);
bool sg_run_graphviz(const char *const *argv, const sg_buffer *input, sg_buffer *output,
                     sg_error *error);

#endif
