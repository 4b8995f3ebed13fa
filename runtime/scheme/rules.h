/* Facts that follow from a scheme's clauses. */
#ifndef SG_SCHEME_RULES_H
#define SG_SCHEME_RULES_H

#include <schemegen/engine.h>

#include "base/error.h"

enum { SG_KIND_COUNT = 3, SG_ROLE_COUNT = 5 };

extern const char *const sg_kind_names[SG_KIND_COUNT];
extern const char *const sg_role_names[SG_ROLE_COUNT];

/* The objects of a family. */
typedef struct {
    const sg_scheme *scheme;
    sg_kind kind;
    sg_colors roots;
} sg_selection;

static inline bool sg_has(sg_colors colors, int color)
{
    return (colors >> color) & 1;
}

static inline bool sg_has_several(sg_colors colors)
{
    return (colors & (colors - 1)) != 0;
}

static inline sg_colors sg_all_colors(const sg_scheme *scheme)
{
    return ~(sg_colors)0 >> (SG_MAX_COLORS - scheme->color_count);
}

static inline sg_colors sg_children_of(const sg_scheme *scheme, int color)
{
    return scheme->sets[scheme->colors[color].chld];
}

static inline bool sg_allows_degree(const sg_color *color, int degree)
{
    return color->mindeg <= degree && degree <= color->maxdeg;
}

/* May a node have weight 0 and degree 2, and so weigh as much as its only branch? */
static inline bool sg_can_be_link(const sg_color *color)
{
    return color->minw == 0 && sg_allows_degree(color, 2);
}

static inline bool sg_has_roles(const sg_scheme *scheme)
{
    return scheme->colors[0].role != SG_NO_ROLE;
}

sg_colors sg_colors_with_role(const sg_scheme *scheme, sg_role role);
bool sg_is_cotree(const sg_scheme *scheme);
/* Does every node weigh 1? */
bool sg_has_unit_weights(const sg_scheme *scheme);
/* Is the graph the tree itself, with one vertex for each node and each node of weight 1? */
bool sg_graph_is_tree(const sg_scheme *scheme);

/* Is the graph the tree itself, whatever the weights? */
static inline bool sg_nodes_are_vertices(const sg_scheme *scheme)
{
    return !sg_has_roles(scheme) || sg_graph_is_tree(scheme);
}

/* No node has more neighbours. */
int sg_greatest_degree(const sg_scheme *scheme);

/* No tree of weight n has more nodes. */
int sg_most_nodes(const sg_scheme *scheme, int n);

/* Orders the colours so that each link follows its children. Returns the colours that could not
 * be placed, since they lead to a cycle of links; a checked scheme has none. */
sg_colors sg_counting_order(const sg_scheme *scheme, int order[SG_MAX_COLORS]);

/* Can the scheme have free trees? If not, `culprit` is the colour to blame. */
bool sg_check_free(const sg_scheme *scheme, int *culprit, sg_error *error);

/* The colour of this name, or -1. */
int sg_color_named(const sg_scheme *scheme, const char *name, size_t length);
/* The same, and for -1 an error that suggests the nearest. */
int sg_find_color(const sg_scheme *scheme, const char *name, size_t length, sg_error *error);

#endif
