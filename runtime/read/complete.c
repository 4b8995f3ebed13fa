/* Each node starts with the colours that fit what is known of it. Passing these sets up and then
 * down the tree leaves just the colours that some valid colouring gives the node. */
#include "read/complete.h"
#include "base/limits.h"

typedef struct {
    sg_colors colors;
    int degree;
    int total;    /* of its subtree, counting the most that an unknown weight can be */
    int lightest; /* the least that its subtree weighs, over all the roots that the tree may have */
} facts;

typedef struct {
    sg_tree *tree;
    const sg_selection *selection;
    facts *nodes;
    sg_error *error;
} solver;

static int weight_as(const solver *self, int node, const sg_color *color)
{
    int weight = self->tree->weights[node];
    return weight == SG_UNKNOWN ? color->maxw : weight;
}

/* If the colour does not fit and `why` is given, it gets the reason. */
static bool fits(const solver *self, int node, int c, sg_error *why)
{
    const sg_color *color = &self->tree->scheme->colors[c];
    const facts *known = &self->nodes[node];
    int weight = weight_as(self, node, color);
    if (weight < color->minw || weight > color->maxw)
        return why && SG_REJECT(why, "a '%s' node cannot have weight %d", color->name, weight);
    if (!sg_allows_degree(color, known->degree))
        return why &&
               SG_REJECT(why, "a '%s' node cannot have degree %d", color->name, known->degree);
    if (known->lightest < color->mintw)
        return why && SG_REJECT(why, "a '%s' node heads a subtree of weight %d, below its mintw %d",
                                color->name, known->lightest, color->mintw);
    if (node == 0 && self->selection->kind != SG_FREE && !sg_has(self->selection->roots, c))
        return why && SG_REJECT(why, "the root cannot be a '%s' node", color->name);
    return true;
}

static bool keep_fitting(const solver *self, int node)
{
    facts *known = &self->nodes[node];
    if (!sg_has_several(known->colors))
        return fits(self, node, __builtin_ctzll(known->colors), self->error);
    for (int c = 0; c < self->tree->scheme->color_count; c++)
        if (sg_has(known->colors, c) && !fits(self, node, c, NULL))
            known->colors &= ~SG_BIT(c);
    return known->colors != 0 ||
           SG_REJECT(self->error, "no colour fits an unnamed node of degree %d", known->degree);
}

static const char *first_name(const solver *self, sg_colors colors)
{
    return self->tree->scheme->colors[__builtin_ctzll(colors)].name;
}

static bool keep_neighbourly(const solver *self)
{
    const sg_tree *tree = self->tree;
    for (int node = tree->size - 1; node > 0; node--) {
        facts *parent = &self->nodes[tree->parents[node]];
        sg_colors before = parent->colors;
        for (sg_colors left = before; left; left &= left - 1)
            if (!(sg_children_of(tree->scheme, __builtin_ctzll(left)) & self->nodes[node].colors))
                parent->colors &= ~SG_BIT(__builtin_ctzll(left));
        if (parent->colors == 0)
            return SG_REJECT(self->error, "a '%s' node cannot have a child '%s'",
                             first_name(self, before), first_name(self, self->nodes[node].colors));
    }
    for (int node = 1; node < tree->size; node++) {
        sg_colors allowed = 0;
        for (sg_colors left = self->nodes[tree->parents[node]].colors; left; left &= left - 1)
            allowed |= sg_children_of(tree->scheme, __builtin_ctzll(left));
        self->nodes[node].colors &= allowed;
    }
    return true;
}

static int greatest_weight(const solver *self, int node)
{
    int greatest = 0;
    for (sg_colors left = self->nodes[node].colors; left; left &= left - 1)
        greatest = sg_max(
            greatest, weight_as(self, node, &self->tree->scheme->colors[__builtin_ctzll(left)]));
    return greatest;
}

static void weigh(const solver *self)
{
    const sg_tree *tree = self->tree;
    facts *nodes = self->nodes;
    for (int node = 0; node < tree->size; node++)
        nodes[node].total = greatest_weight(self, node);
    for (int node = tree->size - 1; node >= 0; node--) {
        nodes[node].lightest = nodes[node].total;
        if (node > 0) {
            facts *parent = &nodes[tree->parents[node]];
            parent->total = sg_min(parent->total + nodes[node].total, SG_INF);
        }
    }
    if (self->selection->kind != SG_FREE || nodes[0].total == SG_INF)
        return;
    for (int node = 1; node < tree->size; node++) {
        facts *parent = &nodes[tree->parents[node]];
        parent->lightest = sg_min(parent->lightest, nodes[0].total - nodes[node].total);
    }
}

/* Narrower colours give lighter subtrees, which can narrow the colours again. */
static bool narrow(const solver *self)
{
    enum { MOST_ROUNDS = 8 };
    size_t before = SIZE_MAX;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        size_t choices = 0;
        for (int node = 0; node < self->tree->size; node++) {
            if (!keep_fitting(self, node))
                return false;
            choices += (size_t)__builtin_popcountll(self->nodes[node].colors);
        }
        if (!keep_neighbourly(self))
            return false;
        weigh(self);
        if (choices == before)
            break;
        before = choices;
    }
    return true;
}

static bool settle(const solver *self, int node)
{
    sg_colors colors = self->nodes[node].colors;
    if (sg_has_several(colors))
        return SG_REJECT(self->error, "a node needs its colour: it could be '%s' or '%s'",
                         first_name(self, colors), first_name(self, colors & (colors - 1)));
    int c = __builtin_ctzll(colors);
    const sg_color *color = &self->tree->scheme->colors[c];
    if (self->tree->weights[node] == SG_UNKNOWN && color->minw != color->maxw)
        return SG_REJECT(self->error, "a '%s' node needs its weight, as in %s:%d", color->name,
                         color->name, sg_max(color->minw, 1));
    self->tree->colors[node] = c;
    self->tree->weights[node] = weight_as(self, node, color);
    return fits(self, node, c, self->error);
}

bool sg_complete_tree(sg_tree *tree, const sg_selection *selection, sg_error *error)
{
    solver self = {tree, selection, sg_tree_work(tree, sizeof(facts)), error};
    if (!self.nodes)
        return SG_FAIL_MEMORY(error);
    for (int node = 0; node < tree->size; node++) {
        int color = tree->colors[node];
        self.nodes[node] =
            (facts){.colors = color == SG_UNKNOWN ? sg_all_colors(tree->scheme) : SG_BIT(color),
                    .degree = node > 0 || selection->kind == SG_PLANTED,
                    .lightest = SG_INF};
        if (node > 0)
            self.nodes[tree->parents[node]].degree++;
    }
    if (!narrow(&self))
        return false;
    for (int node = 0; node < tree->size; node++)
        if (!settle(&self, node))
            return false;
    if (self.nodes[0].total > SG_MAX_RANKED_WEIGHT)
        return SG_FAIL(error, SG_ERROR_LIMIT, "the tree's weight passes the limit of %d for ranks",
                       SG_MAX_RANKED_WEIGHT);
    return true;
}
