#include "symmetry.h"

#include <pthread.h>
#include <stdlib.h>

#include <naugroup.h>

typedef struct {
    uint32_t *elements;
    int count;
} collection;

/* NOLINTNEXTLINE(readability-non-const-parameter): nauty fixes the types */
static void collect(int *permutation, int size, int *stop, void *context)
{
    collection *all = context;
    uint32_t digits = 0;
    for (int place = 0; place < size; place++)
        digits |= (uint32_t)permutation[place] << 3 * place;
    all->elements[all->count++] = digits;
    (void)stop;
}

static int compare_elements(const void *a, const void *b)
{
    return (int)*(const uint32_t *)a - (int)*(const uint32_t *)b;
}

static bool run_nauty(sg_shape *shape, uint64_t *canonical)
{
    int size = shape->size;
    graph rows[SG_MAX_SHAPE_SIZE] = {0};
    graph canonical_rows[SG_MAX_SHAPE_SIZE] = {0};
    for (int i = 0; i < size * size; i++)
        rows[i / size] |= shape->rows[i / size] >> i % size & 1 ? bit[i % size] : 0;
    int labels[SG_MAX_SHAPE_SIZE], cells[SG_MAX_SHAPE_SIZE], orbits[SG_MAX_SHAPE_SIZE];
    DEFAULTOPTIONS_GRAPH(options);
    options.getcanon = TRUE;
    options.userautomproc = groupautomproc;
    options.userlevelproc = grouplevelproc;
    statsblk statistics;
    densenauty(rows, labels, cells, orbits, &options, &statistics, 1, size, canonical_rows);
    *canonical = 0;
    for (int place = 0; place < size; place++)
        *canonical = *canonical << SG_MAX_SHAPE_SIZE |
                     canonical_rows[place] >> (WORDSIZE - SG_MAX_SHAPE_SIZE);

    collection all = {calloc((size_t)statistics.grpsize1 + 1, sizeof(uint32_t)), 0};
    if (!all.elements)
        return false;
    grouprec *group = groupptr(FALSE);
    makecosetreps(group);
    allgroup3(group, collect, &all);
    qsort(all.elements, (size_t)all.count, sizeof *all.elements, compare_elements);
    shape->group = all.elements;
    shape->order = all.count;
    return true;
}

bool dsl_find_symmetry(sg_shape *shape, uint64_t *canonical)
{
    static pthread_mutex_t nauty_has_global_state = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&nauty_has_global_state);
    bool ok = run_nauty(shape, canonical);
    pthread_mutex_unlock(&nauty_has_global_state);
    return ok;
}
