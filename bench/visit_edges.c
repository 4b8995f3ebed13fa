/* visit_edges N: a library user who asks for the edges of every tree. Prints how many trees there
 * were, and the sum of the last ends. */
#include <stdio.h>
#include <stdlib.h>

#include "gray.h"

typedef struct {
    long trees, sum;
} totals;

static int visit(const sg_tree *tree, void *context)
{
    totals *so_far = context;
    int vertices = 0;
    size_t edges = 0;
    const int *ends = NULL;
    if (sg_tree_edges(tree, &vertices, &edges, &ends) != SG_OK)
        return 1;
    so_far->trees++;
    so_far->sum += edges > 0 ? ends[2 * edges - 2] : 0;
    return 0;
}

int main(int argc, char **argv)
{
    totals all = {0, 0};
    sg_family *family = argc == 2 ? sg_open(sg_scheme_gray()) : NULL;
    if (!family ||
        sg_enumerate(family, (int)strtol(argv[1], NULL, 10), NULL, NULL, visit, &all) != SG_OK)
        return 1;
    sg_close(family);
    printf("%ld objects in all, %ld\n", all.trees, all.sum);
    return 0;
}
