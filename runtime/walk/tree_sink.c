#include "walk/tree_sink.h"

#include <stdlib.h>

#include "base/dispatch.h"

typedef int int_vector __attribute__((vector_size(SG_VECTOR), aligned(1), may_alias));

enum { LANES = SG_VECTOR / sizeof(int), COLOR_MASK = (1 << SG_RECORD_COLOR_BITS) - 1 };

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

/* Other weights: the number of nodes varies, so a record holds its depth. path[d + 1] is the
 * last node at depth d. Returns the node after the last one placed. */
static int place_records(const sg_tree *tree, int *path, int node, const char *records,
                         size_t length)
{
    for (size_t at = 0; at < length; at += sizeof(sg_record), node++) {
        sg_record record;
        memcpy(&record, records + at, sizeof record);
        uint32_t depth = record.link >> SG_RECORD_COLOR_BITS;
        tree->parents[node] = path[depth];
        tree->colors[node] = (int)(record.link & COLOR_MASK);
        tree->weights[node] = (int)record.detail;
        if (tree->has_joints)
            place_joint(tree, node, record.detail);
        path[depth + 1] = node;
    }
    return node;
}

static int place_entry(const sg_tree *tree, int *path, int node, const sg_list *list, size_t entry)
{
    return place_records(tree, path, node, list->bytes + list->offsets[entry],
                         list->offsets[entry + 1] - list->offsets[entry]);
}

static bool take_records(sg_sink *sink, const sg_batch *batch)
{
    sg_tree_sink *self = (sg_tree_sink *)sink;
    sg_tree *tree = &self->tree;
    int *after_head = self->path;
    int *after_outer = after_head + tree->capacity;
    int *after_inner = after_outer + tree->capacity;
    after_head[0] = -1;
    int outer_at = place_records(tree, after_head, 0, batch->head, batch->head_length);
    for (size_t i = 0; i < batch->outer.count; i++) {
        memcpy(after_outer, after_head, ((size_t)outer_at + 1) * sizeof(int));
        int inner_at = place_entry(tree, after_outer, outer_at, &batch->outer, i);
        for (size_t j = 0; j < batch->inner.count; j++) {
            memcpy(after_inner, after_outer, ((size_t)inner_at + 1) * sizeof(int));
            tree->size = place_entry(tree, after_inner, inner_at, &batch->inner, j);
            if (self->visit(tree, self->context) != 0)
                return false;
        }
    }
    return true;
}

bool sg_tree_sink_init(sg_tree_sink *self, const sg_codec *codec, const sg_tuning *tuning,
                       sg_visitor *visit, void *context)
{
    int capacity = sg_most_nodes(codec->scheme, codec->n) + LANES;
    *self = (sg_tree_sink){.sink = {take_records}, .visit = visit, .context = context};
    if (!sg_tree_reset(&self->tree, &codec->selection, capacity))
        return false;
    memset(self->tree.joints, 0, (size_t)capacity * sizeof(sg_joint));
    if (!sg_has_unit_records(codec->scheme)) {
        self->path = calloc(3 * (size_t)capacity, sizeof *self->path);
        return self->path != NULL;
    }
    self->sink.take = sg_use_avx2(tuning->portable) ? take_units_by_avx2 : take_units_portably;
    for (int node = 0; node < codec->n; node++)
        sg_tree_add(&self->tree, 0, 0, 1);
    return true;
}

void sg_tree_sink_free(sg_tree_sink *self)
{
    sg_tree_free(&self->tree);
    free(self->path);
}
