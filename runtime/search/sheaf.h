/* A *sheaf* is a list of parts, as a column for each field. Those of small recipes are kept. */
#ifndef SG_SEARCH_SHEAF_H
#define SG_SEARCH_SHEAF_H

#include "search/recipes.h"

/* Consecutive parts of a sheaf. `columns` is NULL for one part without vertices. */
typedef struct {
    const sg_column *columns;
    size_t first, count;
} sg_parts;

typedef struct {
    sg_block block;
    size_t count, filled;
} sg_sheaf;

/* What makes sheaves. It belongs to one thread. */
typedef struct {
    sg_machine machine;
    sg_book book;
    sg_block a, b, made;
    size_t lanes;   /* in one step of the interpreter */
    size_t longest; /* no longer sheaf is kept */
    size_t bytes, most_bytes;
    bool failed; /* and the error is filled in */
} sg_reaper;

/* The sheaf of a recipe, which is built on first use. NULL if it is too large, or after a failure.
 */
const sg_sheaf *sg_sheaf_of(sg_reaper *self, sg_recipe *recipe);
sg_parts sg_parts_of(const sg_sheaf *sheaf, size_t first, size_t count);

/* Makes a sheaf, which may be all zeros or in use, of each a with each b. b runs fastest. */
bool sg_multiply_parts(sg_reaper *self, sg_sheaf *product, sg_way way, sg_parts a, sg_parts b);
void sg_free_sheaf(void *sheaf);

/* The columns from a lane on, and those of one lane alone. */
void sg_lanes_from(const sg_machine *machine, sg_parts parts, size_t lane, sg_column *columns);
void sg_lane_alone(const sg_machine *machine, sg_parts parts, size_t lane, sg_column *columns);

#endif
