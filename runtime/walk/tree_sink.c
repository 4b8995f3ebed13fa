#include "walk/tree_sink.h"

#include <stdlib.h>

#include "base/dispatch.h"

typedef int int_vector __attribute__((vector_size(SG_VECTOR), aligned(1), may_alias));

enum { LANES = SG_VECTOR / sizeof(int), COLOR_MASK = (1 << SG_RECORD_COLOR_BITS) - 1 };
enum { FAR = 1 << 24 }; /* past the number of any node */

/* Unit weights: a record holds its parent. Nodes past `length` get rubbish until their turn.
 * `colors` is NULL where there is only one. */
SG_KERNEL_BODY void place_units(int *parents, int *colors, const char *records, size_t length)
{
    size_t at = 0;
    do {
        int_vector links = *(const int_vector *)(records + at);
        *(int_vector *)((char *)parents + at) = (links >> SG_RECORD_COLOR_BITS) - 1;
        if (colors)
            *(int_vector *)((char *)colors + at) = links & COLOR_MASK;
    } while ((at += SG_VECTOR) < length);
}

/* All entries of a list have one weight, and so one length. `reach` covers an inner one. */
SG_KERNEL_BODY bool visit_units(sg_tree_sink *self, const sg_batch *batch, bool colored,
                                size_t reach)
{
    const sg_tree *tree = &self->tree;
    sg_visitor *visit = self->visit;
    void *context = self->context;
    size_t outer_at = batch->head_length / sizeof(int);
    size_t inner_at = outer_at + batch->outer.longest / sizeof(int);
    size_t length = batch->inner.longest;
    int *parents = tree->parents + inner_at;
    int *colors = colored ? tree->colors + inner_at : NULL;
    place_units(tree->parents, colored ? tree->colors : NULL, batch->head, batch->head_length);
    for (size_t i = 0; i < batch->outer.count; i++) {
        place_units(tree->parents + outer_at, colored ? tree->colors + outer_at : NULL,
                    batch->outer.bytes + batch->outer.offsets[i], batch->outer.longest);
        const char *records = batch->inner.bytes + batch->inner.offsets[0];
        for (size_t j = batch->inner.count; j > 0; j--, records += length) {
            place_units(parents, colors, records, reach);
            if (visit(tree, context) != 0)
                return false;
        }
    }
    return true;
}

/* The usual cases get constants, so that their loops are straight code. */
SG_KERNEL_BODY bool take_units(sg_tree_sink *self, const sg_batch *batch)
{
    const size_t two_vectors = (size_t)2 * SG_VECTOR;
    bool colored = self->tree.scheme->color_count > 1;
    if (!colored && batch->inner.longest <= SG_VECTOR)
        return visit_units(self, batch, false, SG_VECTOR);
    if (!colored && batch->inner.longest <= two_vectors)
        return visit_units(self, batch, false, two_vectors);
    return visit_units(self, batch, colored, batch->inner.longest);
}

static bool take_units_portably(sg_sink *sink, const sg_batch *batch)
{
    return take_units((sg_tree_sink *)sink, batch);
}

SG_FOR_AVX2 static bool take_units_by_avx2(sg_sink *sink, const sg_batch *batch)
{
    return take_units((sg_tree_sink *)sink, batch);
}

static void place_joint(const sg_tree *tree, int node, uint32_t detail)
{
    const uint32_t slot_mask = (1 << SG_RECORD_SLOT_BITS) - 1;
    int low = (int)(detail & ((1 << SG_RECORD_WEIGHT_BITS) - 1));
    bool listed = tree->scheme->colors[tree->colors[node]].shape_count > 0;
    detail >>= SG_RECORD_WEIGHT_BITS;
    tree->weights[node] = listed ? 0 : low;
    tree->joints[node] = (sg_joint){(int)(detail & slot_mask), (int)(detail >> SG_RECORD_SLOT_BITS),
                                    listed ? low : 0};
}

/* Where decoded nodes go, and the number that the first of them has. */
typedef struct {
    int *parents, *colors, *weights;
    int first;
} columns;

/* Other weights: the number of nodes varies, so a record holds its depth. path[d + 1] is the last
 * node at depth d, and the top nodes of a list's entry hang on the head. Returns their number. */
SG_KERNEL_BODY int decode(const sg_tree_sink *self, columns out, int *path, const char *records,
                          size_t length)
{
    int count = (int)(length / sizeof(sg_record));
    uint32_t top = UINT32_MAX;
    for (int i = 0; i < count; i++) {
        sg_record record;
        memcpy(&record, records + (size_t)i * sizeof record, sizeof record);
        uint32_t depth = record.link >> SG_RECORD_COLOR_BITS;
        out.parents[i] = (depth <= top ? self->path : path)[depth];
        out.colors[i] = (int)(record.link & COLOR_MASK);
        out.weights[i] = (int)record.detail;
        top = depth < top ? depth : top;
        path[depth + 1] = out.first + i;
    }
    return count;
}

/* Returns the node after the last one placed. */
static int place_records(const sg_tree_sink *self, int *path, int node, const char *records,
                         size_t length)
{
    const sg_tree *tree = &self->tree;
    columns out = {tree->parents + node, tree->colors + node, tree->weights + node, node};
    int end = node + decode(self, out, path, records, length);
    for (; tree->has_joints && node < end; node++)
        place_joint(tree, node, (uint32_t)tree->weights[node]);
    return end;
}

static int place_entry(const sg_tree_sink *self, int node, const sg_list *list, size_t entry)
{
    return place_records(self, self->path + self->tree.capacity, node,
                         list->bytes + list->offsets[entry],
                         list->offsets[entry + 1] - list->offsets[entry]);
}

static bool visit_one_by_one(sg_tree_sink *self, const sg_batch *batch, int outer_at)
{
    for (size_t i = 0; i < batch->outer.count; i++) {
        int inner_at = place_entry(self, outer_at, &batch->outer, i);
        for (size_t j = 0; j < batch->inner.count; j++) {
            self->tree.size = place_entry(self, inner_at, &batch->inner, j);
            if (self->visit(&self->tree, self->context) != 0)
                return false;
        }
    }
    return true;
}

/* Inner parts are decoded once for the batch, as if they began at node FAR. */
SG_KERNEL_BODY bool visit_decoded(sg_tree_sink *self, const sg_batch *batch, int outer_at,
                                  int *decoded, size_t width)
{
    sg_tree *tree = &self->tree;
    const uint32_t *offsets = batch->inner.offsets;
    for (size_t j = 0; j < batch->inner.count; j++) {
        int *row = decoded + 3 * width * j;
        decode(self, (columns){row, row + width, row + 2 * width, FAR}, self->path + tree->capacity,
               batch->inner.bytes + offsets[j], offsets[j + 1] - offsets[j]);
    }
    for (size_t i = 0; i < batch->outer.count; i++) {
        int at = place_entry(self, outer_at, &batch->outer, i);
        const int *row = decoded;
        for (size_t j = 0; j < batch->inner.count; j++, row += 3 * width) {
            for (size_t k = 0; k < width; k += LANES) {
                int_vector parents = *(const int_vector *)(row + k);
                *(int_vector *)(tree->parents + at + k) = parents + ((parents >= FAR) & (at - FAR));
                *(int_vector *)(tree->colors + at + k) = *(const int_vector *)(row + width + k);
                *(int_vector *)(tree->weights + at + k) =
                    *(const int_vector *)(row + 2 * width + k);
            }
            tree->size = at + (int)((offsets[j + 1] - offsets[j]) / sizeof(sg_record));
            if (self->visit(tree, self->context) != 0)
                return false;
        }
    }
    return true;
}

SG_KERNEL_BODY bool take_records(sg_tree_sink *self, const sg_batch *batch)
{
    self->path[0] = -1;
    int outer_at = place_records(self, self->path, 0, batch->head, batch->head_length);
    size_t width = (batch->inner.longest / sizeof(sg_record) + LANES - 1) / LANES * LANES;
    int *decoded = batch->outer.count > 1 && !self->tree.has_joints
                       ? sg_scratch(&self->decoded, batch->inner.count * 3 * width * sizeof(int))
                       : NULL;
    return decoded ? visit_decoded(self, batch, outer_at, decoded, width)
                   : visit_one_by_one(self, batch, outer_at);
}

static bool take_records_portably(sg_sink *sink, const sg_batch *batch)
{
    return take_records((sg_tree_sink *)sink, batch);
}

SG_FOR_AVX2 static bool take_records_by_avx2(sg_sink *sink, const sg_batch *batch)
{
    return take_records((sg_tree_sink *)sink, batch);
}

bool sg_tree_sink_init(sg_tree_sink *self, const sg_codec *codec, const sg_tuning *tuning,
                       sg_visitor *visit, void *context)
{
    int capacity = sg_most_nodes(codec->scheme, codec->n) + 2 * LANES;
    *self = (sg_tree_sink){.visit = visit, .context = context};
    if (!sg_tree_reset(&self->tree, &codec->selection, capacity))
        return false;
    bool avx2 = sg_use_avx2(tuning->portable);
    if (!sg_has_unit_records(codec->scheme)) {
        self->path = calloc(2 * (size_t)capacity, sizeof *self->path);
        self->sink.take = avx2 ? take_records_by_avx2 : take_records_portably;
        return self->path != NULL;
    }
    self->sink.take = avx2 ? take_units_by_avx2 : take_units_portably;
    for (int node = 0; node < codec->n; node++)
        sg_tree_add(&self->tree, 0, 0, 1);
    return true;
}

void sg_tree_sink_free(sg_tree_sink *self)
{
    sg_tree_free(&self->tree);
    free(self->path);
    sg_buffer_free(&self->decoded);
}
