/* Ports, places and symmetries. A *slot* is one end of an sg_joint. */
#ifndef SG_SCHEME_JOINTS_H
#define SG_SCHEME_JOINTS_H

#include "scheme/rules.h"

/* The ports of an entry's colour go in the order of their clauses, and the main one is last. */
static inline int sg_port_entry(const sg_scheme *scheme, int entry, int port)
{
    const sg_color *color = &scheme->colors[entry];
    return port < color->port_count ? color->first_port + port : sg_owner(scheme, entry);
}

static inline int sg_slot_of_entry(const sg_scheme *scheme, int entry)
{
    return entry < scheme->color_count ? 0 : entry;
}

static inline bool sg_is_named_port(int slot)
{
    return slot > 0 && slot < SG_FIRST_PLACE;
}

static inline int sg_entry_at(int color, int slot)
{
    return sg_is_named_port(slot) ? slot : color;
}

static inline int sg_port_at(const sg_color *color, int slot)
{
    return sg_is_named_port(slot) ? slot - color->first_port : color->port_count;
}

/* The two ends of an edge are alike, so they have no numbers. */
static inline int sg_slot_of_place(int size, int place)
{
    return size > 2 ? SG_FIRST_PLACE + place : 0;
}

/* The automorphisms of one shape. Those of a cycle are its rotations, and then its reflections. */
typedef struct {
    int size, order;
    const uint32_t *listed; /* NULL for a cycle */
} sg_group;

static inline sg_group sg_group_of(const sg_color *color, int shape, int size)
{
    if (color->cycle)
        return (sg_group){size, 2 * size, NULL};
    return (sg_group){size, color->shapes[shape].order, color->shapes[shape].group};
}

static inline int sg_image(const sg_group *group, int element, int place)
{
    if (group->listed)
        return (int)(group->listed[element] >> 3 * place & 7);
    int image = element < group->size ? element + place : element - place;
    return image < group->size ? image : image - group->size;
}

/* Are the neighbours at two slots of a node joined to each other? `size` is its degree. */
static inline bool sg_passes(const sg_color *color, int shape, int size, int a, int b)
{
    if (color->role == SG_AS_STAR)
        return a != 0 || b != 0;
    if (a < SG_FIRST_PLACE || b < SG_FIRST_PLACE)
        return color->role == SG_AS_BLOCK || color->role == SG_AS_JOIN ||
               color->role == SG_AS_CLIQUE;
    if (!color->cycle)
        return color->shapes[shape].rows[a - SG_FIRST_PLACE] >> (b - SG_FIRST_PLACE) & 1;
    int apart = a > b ? a - b : b - a;
    return apart == 1 || apart == size - 1;
}

/* The position of the first listed shape of this size from `first` on, or -1. */
static inline int sg_next_shape(const sg_color *color, int first, int size)
{
    for (int shape = first; shape < color->shape_count; shape++)
        if (color->shapes[shape].size == size)
            return shape;
    return -1;
}

/* Of the middle one of three centroids, whose shape can only be the edge. */
static inline sg_joint sg_middle_joint(const sg_scheme *scheme, int color)
{
    return (sg_joint){0, 0, sg_max(sg_next_shape(&scheme->colors[color], 0, 2), 0)};
}

#endif
