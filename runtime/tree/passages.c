/* The graphs of trees with shapes or split roles: two nodes' vertices are joined if each node
 * between them lets the path through. */
#include "tree/graph.h"

typedef struct {
    int first_vertex, degree;
    int arrival; /* the slot by which the path from the present node comes */
} station;

static bool passes(const sg_tree *tree, const station *stations, int node, int onward)
{
    return sg_passes(&tree->scheme->colors[tree->colors[node]], tree->joints[node].shape,
                     stations[node].degree, stations[node].arrival, onward);
}

/* The highest ancestor that the node's paths reach, or the node itself if it is a root. */
static int climb(const sg_tree *tree, station *stations, int node)
{
    for (int above = tree->parents[node]; above >= 0; above = tree->parents[node]) {
        stations[above].arrival = tree->joints[node].other;
        node = above;
        if (!passes(tree, stations, node, tree->joints[node].own))
            break;
    }
    return node;
}

static int earlier_neighbours(const sg_tree *tree, station *stations, const int *ends, int node,
                              sg_span *spans)
{
    int count = 0;
    for (int at = climb(tree, stations, node); at < node;) {
        bool is_ancestor = ends[at] > node;
        if (!is_ancestor && !passes(tree, stations, tree->parents[at], tree->joints[at].other)) {
            at = ends[at];
            continue;
        }
        if (!is_ancestor)
            stations[at].arrival = tree->joints[at].own;
        int first = stations[at].first_vertex;
        if (tree->weights[at] > 0)
            spans[count++] = (sg_span){first, first + tree->weights[at]};
        at++;
    }
    return count;
}

bool sg_visit_through_passages(const sg_tree *tree, sg_neighbour_visitor *visit, void *context)
{
    station *stations = sg_tree_work(tree, sizeof(station) + sizeof(sg_span) + sizeof(int));
    if (!stations)
        return false;
    int *ends = (int *)(stations + tree->size);
    sg_span *spans = (sg_span *)(ends + tree->size);
    sg_subtree_ends(tree, ends);
    for (int node = 0, vertex = 0; node < tree->size; vertex += tree->weights[node++]) {
        int parent = tree->parents[node];
        stations[node] = (station){vertex, parent >= 0 || tree->selection.kind == SG_PLANTED, 0};
        if (parent >= 0)
            stations[parent].degree++;
    }
    for (int node = 0; node < tree->size; node++) {
        int count =
            tree->weights[node] > 0 ? earlier_neighbours(tree, stations, ends, node, spans) : 0;
        int first = stations[node].first_vertex;
        for (int vertex = first; vertex < first + tree->weights[node]; vertex++) {
            spans[count] = (sg_span){first, vertex};
            visit(vertex, spans, count + 1, context);
        }
    }
    return true;
}
