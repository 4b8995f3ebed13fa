#include "tree/reroot.h"

/* Each node on the way up is followed by its other descendants, and then by its old parent. */
bool sg_reroot(sg_tree *turned, const sg_tree *tree, int root)
{
    int *moved = sg_tree_work(tree, sizeof *moved);
    if (!moved || !sg_tree_reset(turned, &tree->selection, tree->size))
        return false;
    for (int node = 0; node < tree->size; node++)
        moved[node] = -1;
    for (int top = root, below = -1; top >= 0; below = top, top = tree->parents[top])
        for (int node = top; node < tree->size && (node == top || tree->parents[node] >= top);
             node++) {
            int parent = node == top ? below : tree->parents[node];
            sg_joint joint = tree->joints[node];
            if (node == top) {
                joint.own = below < 0 ? 0 : tree->joints[below].other;
                joint.other = below < 0 ? 0 : tree->joints[below].own;
            }
            if (moved[node] < 0)
                moved[node] = sg_tree_plug(turned, parent < 0 ? -1 : moved[parent],
                                           tree->colors[node], tree->weights[node], joint);
        }
    return true;
}
