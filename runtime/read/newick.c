/* Reads Newick without recursion. A label is a colour, and a branch length is a weight. */
#include "read/newick.h"
#include "base/integers.h"
#include "base/limits.h"
#include "base/words.h"

typedef struct {
    const char *at, *end;
    sg_tree *tree;
    sg_error *error;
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

/* The value of some digits, or -1. */
static int small_number(const char *start, const char *end)
{
    int value = start < end && end - start < 7 ? 0 : -1;
    for (; value >= 0 && start < end; start++)
        value = *start >= '0' && *start <= '9' ? 10 * value + (*start - '0') : -1;
    return value;
}

/* The parent is not known yet, so this is the first port that has the name. */
static bool read_slot(parser *self, const char *start, const char *end, int *slot)
{
    const sg_scheme *scheme = self->tree->scheme;
    int place = small_number(start, end);
    *slot = SG_FIRST_PLACE + place;
    for (int port = sg_entry_count(scheme) - 1; place < 0 && port >= scheme->color_count; port--)
        if (sg_is_word(start, (size_t)(end - start), strchr(scheme->colors[port].name, '.') + 1))
            *slot = -port - 1;
    return place >= 0 || *slot < 0 ||
           SG_REJECT(self->error, "'%s' after @ is no port and no place",
                     sg_excerpt_of(start, (size_t)(end - start)).text);
}

/* colour [ "." ( port | shape ) ] [ "@" ( port | place ) ] */
static bool read_name(parser *self, sg_text text, int node)
{
    const sg_scheme *scheme = self->tree->scheme;
    sg_joint *joint = &self->tree->joints[node];
    const char *end = text.start + text.length;
    const char *at = memchr(text.start, '@', text.length);
    const char *dot = memchr(text.start, '.', (size_t)((at ? at : end) - text.start));
    joint->shape = dot ? small_number(dot + 1, at ? at : end) : SG_UNKNOWN;
    const char *name_end = joint->shape >= 0 ? dot : at ? at : end;
    int entry = sg_find_entry(scheme, text.start, (size_t)(name_end - text.start), self->error);
    self->error->status = SG_ERROR_INPUT;
    if (entry < 0)
        return false;
    if (joint->shape >= 0 && scheme->colors[entry].shape_count == 0)
        return SG_REJECT(self->error, "'%s' has no list of shapes", scheme->colors[entry].name);
    self->tree->colors[node] = sg_owner(scheme, entry);
    joint->own = sg_slot_of_entry(scheme, entry);
    joint->other = 0;
    return !at || read_slot(self, at + 1, end, &joint->other);
}

/* name = word | "'" text "'" | '"' text '"' */
static bool name(parser *self, int node)
{
    sg_text text = word(self);
    if (text.length == 0 && (takes(self, '\'') || takes(self, '"'))) {
        const char *close = memchr(self->at, self->at[-1], (size_t)(self->end - self->at));
        if (!close)
            return expected(self, "a closing quote for the label");
        text = sg_trimmed((sg_text){self->at, (size_t)(close - self->at)});
        self->at = close + 1;
    }
    return text.length == 0 || read_name(self, text, node);
}

static bool sees_digit(const parser *self)
{
    return self->at < self->end && *self->at >= '0' && *self->at <= '9';
}

static int exponent(parser *self, bool *well_formed)
{
    if (!takes(self, 'e') && !takes(self, 'E'))
        return 0;
    int sign = !takes(self, '+') && takes(self, '-') ? -1 : 1;
    int value = 0;
    *well_formed &= sees_digit(self);
    while (sees_digit(self))
        value = sg_min(10 * value + (*self->at++ - '0'), SG_INF / 10);
    return sign * value;
}

/* The exact value of a decimal such as 2, 2.0 or 0.2e+01, up to SG_INF; -1 if it is not whole. */
static int whole_value(sg_text text)
{
    parser self = {.at = text.start, .end = text.start + text.length};
    takes(&self, '+');
    const char *first = self.at;
    while (sees_digit(&self))
        self.at++;
    int whole_digits = (int)(self.at - first);
    bool has_point = takes(&self, '.');
    while (sees_digit(&self))
        self.at++;
    const char *end = self.at;
    bool well_formed = end - first > has_point;
    whole_digits += exponent(&self, &well_formed);
    if (!well_formed || self.at != self.end)
        return -1;
    int64_t value = 0;
    for (const char *digit = first; digit < end; digit++) {
        if (*digit == '.')
            continue;
        if (whole_digits-- > 0)
            value = value < SG_INF ? 10 * value + (*digit - '0') : value;
        else if (*digit != '0')
            return -1;
    }
    for (; whole_digits > 0 && value > 0 && value < SG_INF; whole_digits--)
        value *= 10;
    return value < SG_INF ? (int)value : SG_INF;
}

/* label = [ name ] [ ":" weight ] */
static bool label(parser *self, int node)
{
    if (!gap(self) || !name(self, node) || !gap(self))
        return false;
    if (!takes(self, ':'))
        return true;
    if (!gap(self))
        return false;
    sg_text text = word(self);
    self->tree->weights[node] = whole_value(text);
    if (self->tree->weights[node] < 0)
        return SG_REJECT(self->error, "a weight must be a whole number, 0 or more; found '%s'",
                         sg_excerpt_of(text.start, text.length).text);
    return gap(self);
}

/* Adds a child of *node, and then the first child of each node that opens a bracket. */
static bool descend(parser *self, int *node)
{
    do {
        if (self->tree->size == SG_MAX_NEWICK_NODES)
            return SG_FAIL(self->error, SG_ERROR_LIMIT, "the tree passes the limit of %d nodes",
                           SG_MAX_NEWICK_NODES);
        *node = sg_tree_plug(self->tree, *node, SG_UNKNOWN, SG_UNKNOWN,
                             (sg_joint){0, SG_UNKNOWN, SG_UNKNOWN});
        if (!gap(self))
            return false;
    } while (takes(self, '('));
    return true;
}

/* tree = node ";"      node = [ "(" node { "," node } ")" ] label */
static bool whole_tree(parser *self)
{
    int node = -1;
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

/* Several colours may have a port of one name. */
static bool resolve_ports(sg_tree *tree, sg_error *error)
{
    const sg_scheme *scheme = tree->scheme;
    for (int node = 0; node < tree->size; node++) {
        int *slot = &tree->joints[node].other;
        if (*slot >= SG_UNKNOWN)
            continue;
        const char *name = strchr(scheme->colors[-*slot - 1].name, '.');
        int parent = tree->parents[node] < 0 ? SG_UNKNOWN : tree->colors[tree->parents[node]];
        for (int port = scheme->color_count; port < sg_entry_count(scheme); port++)
            if (scheme->colors[port].owner == parent &&
                strcmp(strchr(scheme->colors[port].name, '.'), name) == 0)
                *slot = port;
        if (*slot < 0)
            return SG_REJECT(error, "a node at the port '%s' needs a named parent that has it",
                             name + 1);
    }
    return true;
}

/* With components, a root that has no label is the brackets around them. */
static void open_brackets(sg_tree *tree)
{
    if (tree->size == 1 || tree->colors[0] != SG_UNKNOWN || tree->weights[0] != SG_UNKNOWN)
        return;
    int size = tree->size;
    tree->size = 0;
    for (int node = 1; node < size; node++)
        sg_tree_plug(tree, tree->parents[node] - 1, tree->colors[node], tree->weights[node],
                     tree->joints[node]);
}

bool sg_parse_newick(sg_tree *tree, const sg_selection *selection, sg_text text, sg_error *error)
{
    int most_nodes = text.length < SG_MAX_NEWICK_NODES ? (int)text.length + 1 : SG_MAX_NEWICK_NODES;
    if (!sg_tree_reset(tree, selection, most_nodes))
        return SG_FAIL_MEMORY(error);
    if (!whole_tree(&(parser){text.start, text.start + text.length, tree, error}))
        return false;
    if (sg_has_components(selection))
        open_brackets(tree);
    return resolve_ports(tree, error);
}
