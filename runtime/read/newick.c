/* Reads Newick without recursion. */
#include "read/newick.h"

#include <stdio.h>

#include "base/limits.h"
#include "read/complete.h"
#include "read/labels.h"

enum { MOST_SPARE_BRACKETS = 16 };

typedef struct {
    const char *at, *end;
    sg_tree *tree;
    sg_error *error;
    bool has_names, root_has_name;
    bool has_taxa;    /* some tip's name is no colour */
    bool has_lengths; /* some length is no weight */
    bool has_misfit;  /* either, or an inner node's name; the error says of the first what it is */
    sg_error later;
} parser;

static bool sees(const parser *self, char character)
{
    return self->at < self->end && *self->at == character;
}

static bool takes(parser *self, char character)
{
    bool seen = sees(self, character);
    self->at += seen;
    return seen;
}

static bool expected(const parser *self, const char *what)
{
    if (self->at == self->end)
        return SG_REJECT(self->error, "bad Newick: expected %s, but the text ends", what);
    size_t shown = (size_t)(self->end - self->at);
    return SG_REJECT(self->error, "bad Newick: expected %s at '%s'", what,
                     sg_excerpt_of(self->at, shown).text);
}

/* gap = { blank | "[" comment "]" }, where comments may nest */
static bool gap(parser *self)
{
    size_t depth = 0;
    for (; self->at < self->end && (depth > 0 || sg_is_blank(*self->at) || *self->at == '[');
         self->at++)
        depth += (size_t)((*self->at == '[') - (*self->at == ']'));
    return depth == 0 || expected(self, "']' to close a comment");
}

static sg_text word(parser *self)
{
    const char *start = self->at;
    while (self->at < self->end && !sg_is_blank(*self->at) &&
           (*self->at == '\0' || !strchr("()[]':;,\"", *self->at)))
        self->at++;
    return (sg_text){start, (size_t)(self->at - start)};
}

/* name = word | "'" text "'" | '"' text '"', where a doubled quote stands for one */
static bool name(parser *self, sg_text *text)
{
    *text = word(self);
    if (text->length > 0 || !(sees(self, '\'') || sees(self, '"')))
        return true;
    char quote = *self->at;
    const char *start = self->at + 1;
    while (takes(self, quote)) {
        const char *close = memchr(self->at, quote, (size_t)(self->end - self->at));
        if (!close)
            return expected(self, "a closing quote for the label");
        self->at = close + 1;
    }
    *text = sg_trimmed((sg_text){start, (size_t)(self->at - 1 - start)});
    return true;
}

static sg_error *error_for_misfit(parser *self)
{
    return self->has_misfit ? &self->later : self->error;
}

static bool is_number(sg_text text)
{
    size_t digits = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!text.start[i] || !strchr("0123456789.+-eE", text.start[i]))
            return false;
        digits += text.start[i] >= '0' && text.start[i] <= '9';
    }
    return digits > 0;
}

/* label = [ name ] [ ":" length ] */
static bool label(parser *self, int node)
{
    sg_text text;
    if (!gap(self) || !name(self, &text) || !gap(self))
        return false;
    self->has_names |= text.length > 0;
    self->root_has_name = text.length > 0;
    if (text.length > 0 && !self->has_taxa &&
        !sg_read_name(self->tree, node, text, error_for_misfit(self))) {
        self->has_taxa = node == self->tree->size - 1;
        self->has_misfit = true;
    }
    if (!takes(self, ':'))
        return true;
    if (!gap(self))
        return false;
    text = word(self);
    if (!is_number(text))
        return SG_REJECT(self->error,
                         "a length must be a number, and a weight a whole number; found '%s'",
                         sg_excerpt_of(text.start, text.length).text);
    if (!self->has_taxa && !self->has_lengths &&
        !sg_read_weight(self->tree, node, text, error_for_misfit(self)))
        self->has_lengths = self->has_misfit = true;
    return gap(self);
}

/* Adds a child of *node, and then the first child of each node that opens a bracket. */
static bool descend(parser *self, int *node)
{
    do {
        if (self->tree->size == SG_MAX_NEWICK_NODES)
            return SG_FAIL(self->error, SG_ERROR_LIMIT, "the tree passes the limit of %d nodes",
                           SG_MAX_NEWICK_NODES);
        *node = sg_tree_plug(self->tree, *node, SG_UNKNOWN, SG_UNKNOWN, sg_unknown_joint());
        if (!gap(self))
            return false;
    } while (takes(self, '('));
    return true;
}

/* tree = node ";"      node = [ "(" node { "," node } ")" ] label */
static bool whole_tree(parser *self)
{
    int node = -1;
    if (!gap(self))
        return false;
    if (sees(self, ';'))
        return SG_REJECT(self->error, "an empty tree is no object");
    do {
        if (!descend(self, &node))
            return false;
        do {
            if (!label(self, node))
                return false;
            node = self->tree->parents[node];
        } while (node >= 0 && takes(self, ')'));
    } while (node >= 0 && takes(self, ','));
    if (node >= 0)
        return expected(self, "',' or ')'");
    if (!takes(self, ';'))
        return expected(self, "';'");
    return gap(self) && (self->at == self->end || expected(self, "nothing after ';'"));
}

/* The root's children become roots. With `smoothly`, the second hangs from the first instead. */
static void drop_root(sg_tree *tree, bool smoothly)
{
    int size = tree->size;
    tree->size = 0;
    for (int node = 1; node < size; node++)
        sg_tree_plug(tree,
                     smoothly && node > 1 && tree->parents[node] == 0 ? 0 : tree->parents[node] - 1,
                     tree->colors[node], tree->weights[node], tree->joints[node]);
}

static int children_of_root(const sg_tree *tree)
{
    int count = 0;
    for (int node = 1; node < tree->size; node++)
        count += tree->parents[node] == 0;
    return count;
}

static bool only_tips_weigh(const sg_scheme *scheme)
{
    for (int c = 0; c < scheme->color_count; c++)
        if (scheme->colors[c].maxw > 0 && scheme->colors[c].maxdeg > 1 && sg_children_of(scheme, c))
            return false;
    return !sg_has_joints(scheme);
}

static bool allows_root_of_two(const sg_tree *tree)
{
    for (int c = 0; c < tree->scheme->color_count; c++)
        if ((tree->colors[0] == SG_UNKNOWN || tree->colors[0] == c) &&
            (tree->scheme->colors[c].maxw > 0 ? tree->colors[0] == c
                                              : sg_allows_degree(&tree->scheme->colors[c], 2)))
            return true;
    return tree->weights[0] > 0;
}

/* Programs write an unrooted phylogeny from the middle of an edge, and some add brackets. With
 * components, our own outer brackets hold those. */
static void tidy_root(const parser *self)
{
    sg_tree *tree = self->tree;
    if (sg_has_components(&tree->selection) && !self->has_taxa && tree->size > 1 &&
        !self->root_has_name && tree->weights[0] == SG_UNKNOWN) {
        drop_root(tree, false);
        return;
    }
    if (!only_tips_weigh(tree->scheme))
        return;
    for (int spare = 0; spare < MOST_SPARE_BRACKETS && self->has_taxa && !self->root_has_name &&
                        children_of_root(tree) == 1;
         spare++)
        drop_root(tree, false);
    if (tree->selection.kind == SG_FREE && children_of_root(tree) == 2 && !allows_root_of_two(tree))
        drop_root(tree, true);
}

static void forget_labels(sg_tree *tree)
{
    for (int node = 0; node < tree->size; node++) {
        tree->colors[node] = tree->weights[node] = SG_UNKNOWN;
        tree->joints[node] = sg_unknown_joint();
    }
}

static bool complete_bare_shape(parser *self)
{
    sg_error *cause = &self->later;
    forget_labels(self->tree);
    tidy_root(self);
    if (sg_has_shapes(self->tree->scheme))
        sg_set_error(cause, SG_ERROR_INPUT, "a bare tree does not say which places its nodes take");
    else if (sg_complete_colors(self->tree, NULL, cause) && sg_complete_places(self->tree, cause))
        return true;
    char misfit[400];
    snprintf(misfit, sizeof misfit, "%.399s", self->error->message);
    *self->error = *cause;
    return SG_EXPLAIN(self->error, "%s%s and without its %s the tree is not one of the scheme's",
                      misfit, strchr(misfit, '?') ? "" : ";",
                      self->has_taxa ? "names and lengths" : "lengths");
}

bool sg_read_newick(sg_tree *tree, const sg_selection *selection, sg_text text, sg_error *error)
{
    int most_nodes = text.length < SG_MAX_NEWICK_NODES ? (int)text.length + 1 : SG_MAX_NEWICK_NODES;
    if (!sg_tree_reset(tree, selection, most_nodes))
        return SG_FAIL_MEMORY(error);
    parser self = {.at = text.start, .end = text.start + text.length, .tree = tree, .error = error};
    if (!whole_tree(&self))
        return false;
    if (self.has_taxa || (self.has_lengths && !self.has_names))
        return complete_bare_shape(&self);
    if (self.has_misfit)
        return false;
    tidy_root(&self);
    return sg_resolve_ports(tree, error) && sg_complete_colors(tree, NULL, error) &&
           sg_complete_places(tree, error);
}
