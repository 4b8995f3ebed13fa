/* SMILES of a carbon skeleton: a depth-first search from the least vertex of each component, in
 * which every child but the last is a branch. */
#include "write/write.h"

enum { NONE = -1 };

typedef struct {
    int reached, parent, last_child, next_edge;
    int rings[SG_VALENCE]; /* by neighbour: the number of a ring that it has opened */
} atom;

typedef struct {
    sg_buffer *out;
    const sg_graph *graph;
    atom *atoms;
    int *order;
    bool *in_use; /* by the number of a ring */
} writer;

static int explore(const writer *self, int root, int count)
{
    const sg_graph *graph = self->graph;
    self->atoms[root].reached = count;
    self->order[count++] = root;
    for (int v = root; v != NONE;) {
        atom *at = &self->atoms[v];
        int next = at->next_edge < graph->first[v + 1] ? graph->around[at->next_edge++] : NONE;
        if (next == NONE) {
            v = at->parent;
        } else if (self->atoms[next].reached == NONE) {
            self->atoms[next].reached = count;
            self->atoms[next].parent = v;
            v = self->order[count++] = at->last_child = next;
        }
    }
    return count;
}

static int ring_between(const writer *self, int opener, int closer)
{
    const int *around = self->graph->around + self->graph->first[opener];
    int i = 0;
    while (around[i] != closer)
        i++;
    return self->atoms[opener].rings[i];
}

static void put_rings(const writer *self, int v)
{
    atom *at = &self->atoms[v];
    const int *around = self->graph->around + self->graph->first[v];
    int closed[SG_VALENCE];
    int closed_count = 0;
    for (int i = 0; i < sg_degree_of(self->graph, v); i++) {
        const atom *other = &self->atoms[around[i]];
        if (other->parent == v || at->parent == around[i])
            continue;
        int ring = 1;
        if (other->reached < at->reached)
            ring = closed[closed_count++] = ring_between(self, around[i], v);
        else
            while (self->in_use[ring])
                ring++;
        self->in_use[at->rings[i] = ring] = true;
        sg_put_format(self->out, ring < 10 ? "%d" : ring < 100 ? "%%%d" : "%%(%d)", ring);
    }
    while (closed_count > 0)
        self->in_use[closed[--closed_count]] = false;
}

static void put_atoms(const writer *self)
{
    for (int i = 0; i < self->graph->vertices; i++) {
        int v = self->order[i];
        int parent = self->atoms[v].parent;
        if (i > 0 && parent != self->order[i - 1])
            sg_put_char(self->out, parent == NONE ? '.' : ')');
        sg_put_text(self->out, parent != NONE && self->atoms[parent].last_child != v ? "(C" : "C");
        put_rings(self, v);
    }
}

const char *sg_write_smiles(sg_buffer *out, const sg_tree *tree, sg_edge_list edges)
{
    sg_graph *graph = &tree->scratch->graph;
    size_t n = (size_t)edges.vertices;
    sg_begin_graph(graph, edges.vertices);
    sg_put_bytes(&graph->ends, edges.ends, edges.count * sizeof(int[2]));
    writer self = {out, graph,
                   sg_scratch(&tree->scratch->work, n * (sizeof(atom) + sizeof(int) + 2) + 2), NULL,
                   NULL};
    if (!self.atoms || !sg_list_neighbours(graph)) {
        out->failed = true;
        return NULL;
    }
    self.order = (int *)(self.atoms + n);
    self.in_use = memset(self.order + n, 0, 2 * n + 2);
    for (int v = 0; v < edges.vertices; v++) {
        if (sg_degree_of(graph, v) > SG_VALENCE)
            return "smiles is for carbons, and this graph has a degree above 4";
        self.atoms[v] = (atom){NONE, NONE, NONE, graph->first[v], {0}};
    }
    for (int v = 0, count = 0; count < edges.vertices; v++)
        count = self.atoms[v].reached == NONE ? explore(&self, v, count) : count;
    put_atoms(&self);
    return NULL;
}
