/* Records of trees whose weights vary, as changes to a tree's arrays. Neighbours in a list differ
 * only near their ends, so one patch usually leads from an entry to the next. */
#ifndef SG_WALK_PATCHES_H
#define SG_WALK_PATCHES_H

#include "tree/tree.h"
#include "walk/codec.h"

typedef int sg_ints __attribute__((vector_size(SG_VECTOR), aligned(1), may_alias));

enum { SG_PATCH_NODES = SG_VECTOR / sizeof(int) };
enum { SG_FAR = 1 << 24 }; /* past the number of any node */

/* Nodes count from the entry's first, and parents within the entry from SG_FAR. */
typedef struct {
    sg_ints parents, colors, details;
    int first, end;
    bool ends_entry;
} sg_patch;

/* The patches of a list, and copies of all that they were made from. */
typedef struct {
    sg_buffer patches, records, offsets, path;
} sg_patch_list;

static inline sg_record sg_first_record(const char *records)
{
    sg_record record;
    memcpy(&record, records, sizeof record);
    return record;
}

/* A record holds its depth, and path[d + 1] is the last node at depth d. Top nodes hang on
 * `head_path`, and the others on `path`, which is written. The records go to the tree from `node`
 * on, numbered from `number`, with their details as weights. Returns how many they are. */
static inline int sg_decode_records(const sg_tree *tree, const int *head_path, int *path, int node,
                                    int number, const char *records, size_t length)
{
    int *parents = tree->parents + node;
    int *colors = tree->colors + node;
    int *weights = tree->weights + node;
    size_t count = length / sizeof(sg_record);
    uint32_t top = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        sg_record record = sg_first_record(records + i * sizeof record);
        uint32_t depth = record.link >> SG_RECORD_COLOR_BITS;
        parents[i] = (depth <= top ? head_path : path)[depth];
        colors[i] = (int)(record.link & SG_RECORD_COLOR_MASK);
        weights[i] = (int)record.detail;
        top = depth < top ? depth : top;
        path[depth + 1] = number + (int)i;
    }
    return (int)count;
}

/* Makes only those that it does not hold yet. It uses the tree from `node` on, and `path`, as
 * scratch. Returns NULL when memory runs out. */
const sg_patch *sg_patches_of(sg_patch_list *self, const sg_list *list, const sg_tree *tree,
                              const int *head_path, int *path, int node);
void sg_patch_list_free(sg_patch_list *self);

#endif
