/* From a graph to its tree, for the two shapes of scheme whose trees a graph determines. */
#include <stdlib.h>

#include "read/decompose.h"

/* A vertex in a breadth-first search from vertex 0. */
typedef struct {
    int level; /* -1 until it is reached */
    int parent, degree;
    int mates;      /* neighbours on its own level */
    int leader;     /* the least of itself and those */
    int led;        /* the number of vertices that have it for leader */
    int blocks;     /* the number that it lies in */
    int node;       /* its own in the tree, if it has one */
    int block_node; /* of a leader: the node of its block */
} vertex;

typedef struct {
    const sg_graph *graph;
    vertex *vertices;
    int *order;
} search;

static bool reaches_all(const search *self)
{
    int n = self->graph->vertices;
    for (int v = 0; v < n; v++)
        self->vertices[v] = (vertex){.level = v == 0 ? 0 : -1, .parent = -1, .leader = v};
    int reached = 1;
    for (int next = 0; next < reached; next++) {
        int u = self->order[next];
        for (int v = 0; v < n; v++) {
            if (!sg_adjacent(self->graph, u, v))
                continue;
            self->vertices[u].degree++;
            if (self->vertices[v].level < 0) {
                self->vertices[v].level = self->vertices[u].level + 1;
                self->vertices[v].parent = u;
                self->order[reached++] = v;
            } else if (self->vertices[v].level == self->vertices[u].level) {
                self->vertices[u].mates++;
                self->vertices[u].leader = sg_min(self->vertices[u].leader, v);
            }
        }
    }
    return reached == n;
}

/* Every block is a clique just when each edge goes to a parent or to a sibling, and siblings form
 * disjoint cliques. A block is then such a clique with its parent. */
static bool blocks_are_cliques(const search *self)
{
    vertex *vertices = self->vertices;
    int n = self->graph->vertices;
    for (int v = 1; v < n; v++) {
        vertices[vertices[v].leader].led++;
        vertices[v].blocks++;
        vertices[vertices[v].parent].blocks += vertices[v].leader == v;
    }
    for (int v = 1; v < n; v++) {
        if (vertices[v].mates + 1 != vertices[vertices[v].leader].led)
            return false;
        for (int u = 0; u < n; u++) {
            if (!sg_adjacent(self->graph, v, u) || vertices[u].level > vertices[v].level)
                continue;
            bool mate = vertices[u].parent == vertices[v].parent &&
                        vertices[u].leader == vertices[v].leader;
            if (!mate && u != vertices[v].parent)
                return false;
        }
    }
    return true;
}

static bool is_tree_by_degrees(const sg_scheme *scheme)
{
    if (!sg_has_roles(scheme) || !sg_graph_is_tree(scheme))
        return false;
    for (const sg_color *a = scheme->colors; a < scheme->colors + scheme->color_count; a++)
        for (const sg_color *b = scheme->colors; b < a; b++)
            if (a->mindeg <= b->maxdeg && b->mindeg <= a->maxdeg)
                return false;
    return true;
}

static bool build_tree(sg_tree *tree, sg_kind kind, const search *self, sg_error *error)
{
    const sg_scheme *scheme = tree->scheme;
    if (self->graph->edges >= (size_t)self->graph->vertices)
        return SG_REJECT(error, "not a tree: it has a cycle");
    for (int i = 0; i < self->graph->vertices; i++) {
        vertex *at = &self->vertices[self->order[i]];
        int degree = at->degree + (i == 0 && kind == SG_PLANTED);
        int color = 0;
        while (color < scheme->color_count && !sg_allows_degree(&scheme->colors[color], degree))
            color++;
        if (color == scheme->color_count)
            return SG_REJECT(error, "vertex %d has degree %d, which no colour allows",
                             self->order[i], degree);
        at->node = sg_tree_add(tree, i == 0 ? -1 : self->vertices[at->parent].node, color, 1);
    }
    return true;
}

typedef struct {
    int block, vertex;
    bool only_cut_vertices; /* have nodes; the others are the weight of their block */
    bool direct_bridges;    /* an edge between two nodes takes no block node */
} block_shape;

static bool find_block_shape(const sg_selection *selection, block_shape *shape)
{
    const sg_scheme *scheme = selection->scheme;
    sg_colors blocks = sg_colors_with_role(scheme, SG_AS_BLOCK);
    if (selection->kind != SG_FREE || scheme->color_count != 2 || (blocks != 1 && blocks != 2))
        return false;
    shape->block = blocks == 2;
    shape->vertex = blocks == 1;
    const sg_color *block = &scheme->colors[shape->block];
    const sg_color *cut = &scheme->colors[shape->vertex];
    shape->only_cut_vertices = block->maxw > 0;
    shape->direct_bridges =
        sg_has(sg_children_of(scheme, shape->vertex), shape->vertex) && !sg_can_be_link(block);
    bool never_leaf = cut->mindeg > 1 || cut->mintw > 1;
    return cut->minw == 1 && cut->maxw == 1 && (never_leaf || !shape->only_cut_vertices);
}

static bool has_node(const block_shape *shape, const vertex *at)
{
    return !shape->only_cut_vertices || at->blocks > 1;
}

static bool build_block_tree(sg_tree *tree, const block_shape *shape, const search *self,
                             sg_error *error)
{
    if (!blocks_are_cliques(self))
        return SG_REJECT(error, "a block is not a clique");
    vertex *root = self->vertices;
    root->node = sg_tree_add(tree, -1, has_node(shape, root) ? shape->vertex : shape->block, 1);
    /* Siblings are reached in ascending order, so a leader comes before its mates. */
    for (int i = 1; i < self->graph->vertices; i++) {
        vertex *at = &self->vertices[self->order[i]];
        vertex *leader = &self->vertices[at->leader];
        const vertex *parent = &self->vertices[at->parent];
        bool direct = shape->direct_bridges && at->mates == 0 && has_node(shape, at);
        if (at == leader)
            at->block_node = direct || !has_node(shape, parent)
                                 ? parent->node
                                 : sg_tree_add(tree, parent->node, shape->block, 0);
        if (has_node(shape, at))
            at->node = sg_tree_add(tree, leader->block_node, shape->vertex, 1);
        else
            tree->weights[leader->block_node]++;
    }
    return true;
}

bool sg_decompose(sg_tree *tree, const sg_selection *selection, const sg_graph *graph,
                  sg_error *error)
{
    block_shape shape = {0};
    bool by_blocks = find_block_shape(selection, &shape);
    if (sg_has_joints(selection->scheme) || sg_has_components(selection) ||
        (!by_blocks && !is_tree_by_degrees(selection->scheme)))
        return SG_REJECT(error, "%s trees of scheme '%s' cannot be read from a graph; use Newick",
                         sg_kind_names[selection->kind], selection->scheme->name);
    if (graph->vertices == 0)
        return SG_REJECT(error, "the graph has no vertices, and no tree has weight 0");
    size_t n = (size_t)graph->vertices;
    search self = {graph, calloc(n, sizeof(vertex)), calloc(n, sizeof(int))};
    bool ok = false;
    if (!self.vertices || !self.order || !sg_tree_reset(tree, selection, 2 * (int)n))
        ok = SG_FAIL_MEMORY(error);
    else if (!reaches_all(&self))
        ok = SG_REJECT(error, "not connected");
    else if (by_blocks)
        ok = build_block_tree(tree, &shape, &self, error);
    else
        ok = build_tree(tree, selection->kind, &self, error);
    free(self.vertices);
    free(self.order);
    return ok;
}
