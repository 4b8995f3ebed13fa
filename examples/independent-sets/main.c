/* Finds a connected block graph on n vertices with the most maximal independent sets. */
#include <stdio.h>
#include <stdlib.h>

#include "block.h"

enum { MOST_VERTICES = 30 };

typedef struct {
    long most;
    char graph6[128];
} record;

/* Bron and Kerbosch's search. `near[v]` is v with its neighbours; a maximal set meets each. */
static long maximal_sets(const uint32_t *near, uint32_t open, uint32_t barred)
{
    if (!(open | barred))
        return 1;
    long count = 0;
    for (uint32_t left = open & near[__builtin_ctz(open | barred)]; left; left &= left - 1) {
        int v = __builtin_ctz(left);
        count += maximal_sets(near, open & ~near[v], barred & ~near[v]);
        open &= ~(1U << v);
        barred |= 1U << v;
    }
    return count;
}

static int examine(const sg_tree *tree, void *context)
{
    record *best = context;
    int n = 0;
    size_t edges = 0;
    const int *ends = NULL;
    if (sg_tree_edges(tree, &n, &edges, &ends) != SG_OK)
        abort();
    uint32_t near[MOST_VERTICES] = {0};
    for (int v = 0; v < n; v++)
        near[v] = 1U << v;
    for (size_t i = 0; i < 2 * edges; i++)
        near[ends[i]] |= 1U << ends[i ^ 1];

    long count = maximal_sets(near, (1U << n) - 1, 0);
    if (count > best->most) {
        const char *text = NULL;
        if (sg_tree_text(tree, SG_GRAPH6, &text) != SG_OK)
            abort();
        best->most = count;
        snprintf(best->graph6, sizeof best->graph6, "%s", text);
    }
    return 0;
}

int main(int argc, char **argv)
{
    char *end = NULL;
    long n = argc == 2 ? strtol(argv[1], &end, 10) : 0;
    if (n < 1 || n > MOST_VERTICES || *end != '\0') {
        fprintf(stderr, "usage: independent-sets N, with N from 1 to %d\n", MOST_VERTICES);
        return 2;
    }
    record best = {0};
    sg_family *family = sg_open(sg_scheme_block());
    int failed = !family || sg_enumerate(family, (int)n, NULL, NULL, examine, &best) != SG_OK;
    if (failed)
        fprintf(stderr, "%s\n", family ? sg_message(family) : "out of memory");
    else
        printf("%s has %ld maximal independent sets\n", best.graph6, best.most);
    sg_close(family);
    return failed;
}
