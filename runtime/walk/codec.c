/* The choice of a codec, and the codecs that concatenate. */
#include "walk/codec.h"

#include <stdlib.h>

#include "base/integers.h"
#include "write/write.h"

/* Wider masks would leave too few parts to a list. */
enum { WIDEST_MASK = 2048 };

static void newick_node(const sg_codec *codec, sg_pen pen, const sg_place *place, sg_node node)
{
    (void)place;
    bool has_children = node.total > node.own;
    if (has_children) {
        sg_put_char(pen.head, '(');
        sg_put_char(pen.after, ')');
    }
    sg_put_label(has_children ? pen.after : pen.head, codec->scheme, node.color, node.own,
                 node.joint);
}

static void newick_link(const sg_codec *codec, sg_pen pen, const sg_place *place, int weight)
{
    (void)codec, (void)weight;
    if (place->later > 0 || place->trailing)
        sg_put_char(pen.after, ',');
}

/* The line's opening stands for the first root. */
static void put_link(sg_pen pen, const sg_place *place, int number)
{
    if (number == 0 && place->start == 0)
        return;
    sg_put_char(pen.head, ' ');
    sg_put_number(pen.head, (uint64_t)number);
}

static void parent_link(const sg_codec *codec, sg_pen pen, const sg_place *place, int weight)
{
    (void)codec, (void)weight;
    put_link(pen, place, place->parent + 1);
}

static void level_link(const sg_codec *codec, sg_pen pen, const sg_place *place, int weight)
{
    (void)codec, (void)weight;
    put_link(pen, place, place->depth);
}

static void unit_record(const sg_codec *codec, sg_pen pen, const sg_place *place, sg_node node)
{
    (void)codec;
    uint32_t link = (uint32_t)((place->parent + 1) << SG_RECORD_COLOR_BITS | node.color);
    sg_put_bytes(pen.head, &link, sizeof link);
}

static void weighted_record(const sg_codec *codec, sg_pen pen, const sg_place *place, sg_node node)
{
    (void)codec;
    int slots = node.joint.other << SG_RECORD_SLOT_BITS | node.joint.own;
    sg_record record = {(uint32_t)(place->depth << SG_RECORD_COLOR_BITS | node.color),
                        (uint32_t)(slots << SG_RECORD_WEIGHT_BITS | node.own | node.joint.shape)};
    sg_put_bytes(pen.head, &record, sizeof record);
}

bool sg_has_codec(const sg_selection *selection, int n, sg_format format)
{
    const sg_scheme *scheme = selection->scheme;
    switch (format) {
    case SG_GRAPH6:
        return (sg_has_roles(scheme) || sg_has_unit_weights(scheme)) &&
               sg_mask_width(n, format) <= WIDEST_MASK;
    case SG_SPARSE6:
        return sg_graph_is_tree(scheme) && !sg_has_components(selection) &&
               sg_mask_width(n, format) <= WIDEST_MASK;
    case SG_PARENT:
        return sg_has_unit_weights(scheme);
    default:
        return format == SG_NEWICK || format == SG_LEVEL;
    }
}

static size_t longest_name(const sg_scheme *scheme)
{
    size_t longest = 0;
    for (int c = 0; c < scheme->color_count; c++)
        longest = sg_max64(longest, strlen(scheme->colors[c].name));
    return longest;
}

bool sg_line_codec(sg_codec *codec, const sg_selection *selection, int n, sg_format format)
{
    const sg_scheme *scheme = selection->scheme;
    bool several = sg_has_components(selection);
    *codec = (sg_codec){.scheme = scheme,
                        .selection = *selection,
                        .n = n,
                        .opening = "0",
                        .closing = "\n",
                        .bytes_per_weight = 3};
    switch (format) {
    case SG_NEWICK:
        codec->node = newick_node;
        codec->link = newick_link;
        codec->forest_key.later = codec->forest_key.trailing = 1;
        codec->branch_key.slot = codec->forest_key.slot = SG_INF;
        codec->opening = several ? "(" : "";
        codec->closing = several ? ");\n" : ";\n";
        codec->bytes_per_weight = longest_name(scheme) + sizeof "(:1)";
        return true;
    case SG_PARENT:
        codec->link = parent_link;
        codec->branch_key.start = codec->forest_key.start = codec->forest_key.parent = SG_INF;
        return true;
    case SG_LEVEL:
        codec->link = level_link;
        codec->forest_key.start = several;
        codec->branch_key.depth = codec->forest_key.depth = SG_INF;
        return true;
    default:
        codec->opening = codec->closing = "";
        return sg_mask_codec(codec, format);
    }
}

void sg_tree_codec(sg_codec *codec, const sg_selection *selection, int n)
{
    *codec = (sg_codec){
        .scheme = selection->scheme, .selection = *selection, .n = n, .opening = "", .closing = ""};
    if (sg_has_unit_records(selection->scheme)) {
        codec->node = unit_record;
        codec->branch_key.start = codec->branch_key.parent = SG_INF;
        codec->bytes_per_weight = sizeof(uint32_t);
    } else {
        codec->node = weighted_record;
        codec->branch_key.depth = codec->branch_key.slot = SG_INF;
        codec->bytes_per_weight = sizeof(sg_record);
    }
    codec->forest_key = codec->branch_key;
}

void sg_codec_free(sg_codec *codec)
{
    free(codec->ones);
    free(codec->below);
    *codec = (sg_codec){0};
}
