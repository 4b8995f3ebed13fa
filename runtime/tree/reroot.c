#include "tree/reroot.h"

/* Each node on the way up is followed by its other descendants, and then by its old parent. */
bool sg_reroot(sg_tree *turned, const sg_tree *tree, int root)
{
    int *moved = sg_tree_work(tree, sizeof *moved);
    if (!moved || !sg_tree_reset(turned, tree->scheme, tree->size))
        return false;
    for (int node = 0; node < tree->size; node++)
        moved[node] = -1;
    for (int top = root, below = -1; top >= 0; below = top, top = tree->parents[top])
        for (int node = top; node < tree->size && (node == top || tree->parents[node] >= top);
             node++) {
            int parent = node == top ? below : tree->parents[node];
            if (moved[node] < 0)
                moved[node] = sg_tree_add(turned, parent < 0 ? -1 : moved[parent],
                                          tree->colors[node], tree->weights[node]);
        }
    return true;
}
