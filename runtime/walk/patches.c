#include "walk/patches.h"

#include "base/integers.h"

/* The number of first nodes that an entry has in common with the one before. */
static int shared_nodes(const sg_list *list, size_t entry)
{
    if (entry == 0)
        return 0;
    const uint32_t *offsets = list->offsets + entry;
    size_t most = sg_min64(offsets[0] - offsets[-1], offsets[1] - offsets[0]);
    size_t same = 0;
    while (same < most && memcmp(list->bytes + offsets[-1] + same, list->bytes + offsets[0] + same,
                                 sizeof(sg_record)) == 0)
        same += sizeof(sg_record);
    return (int)(same / sizeof(sg_record));
}

static void add_patches(sg_buffer *patches, const sg_tree *tree, int node, int first, int count)
{
    do {
        int end = sg_min(first + SG_PATCH_NODES, count);
        sg_patch patch = {*(const sg_ints *)(tree->parents + node + first),
                          *(const sg_ints *)(tree->colors + node + first),
                          *(const sg_ints *)(tree->weights + node + first),
                          first,
                          end,
                          end == count};
        sg_put_bytes(patches, &patch, sizeof patch);
        first = end;
    } while (first < count);
}

static bool agrees(const sg_buffer *kept, const void *bytes, size_t length)
{
    length = sg_min64(length, kept->length);
    return length == 0 || memcmp(kept->data, bytes, length) == 0;
}

static bool extend(sg_buffer *kept, const void *bytes, size_t length)
{
    if (length > kept->length)
        sg_put_bytes(kept, (const char *)bytes + kept->length, length - kept->length);
    return !kept->failed;
}

/* A list's address says nothing, since builders are used again; so the contents are compared. */
const sg_patch *sg_patches_of(sg_patch_list *self, const sg_list *list, const sg_tree *tree,
                              const int *head_path, int *path, int node)
{
    const uint32_t *offsets = list->offsets;
    const char *records = list->bytes + offsets[0];
    size_t records_length = offsets[list->count] - offsets[0];
    size_t offsets_length = (list->count + 1) * sizeof *offsets;
    /* All entries begin at one depth, and no top node is deeper. */
    uint32_t depth = records_length > 0 ? sg_first_record(records).link >> SG_RECORD_COLOR_BITS : 0;
    size_t path_length = (depth + 1) * sizeof *head_path;
    if (!agrees(&self->path, head_path, path_length) ||
        !agrees(&self->offsets, offsets, offsets_length) ||
        !agrees(&self->records, records, records_length))
        self->patches.length = self->records.length = self->offsets.length = self->path.length = 0;

    size_t kept_offsets = self->offsets.length / sizeof *offsets;
    for (size_t entry = kept_offsets > 0 ? kept_offsets - 1 : 0; entry < list->count; entry++) {
        int count =
            sg_decode_records(tree, head_path, path, node, SG_FAR, list->bytes + offsets[entry],
                              offsets[entry + 1] - offsets[entry]);
        add_patches(&self->patches, tree, node, shared_nodes(list, entry), count);
    }
    if (!self->patches.failed && extend(&self->path, head_path, path_length) &&
        extend(&self->offsets, offsets, offsets_length) &&
        extend(&self->records, records, records_length))
        return (const sg_patch *)self->patches.data;
    sg_patch_list_free(self);
    return NULL;
}

void sg_patch_list_free(sg_patch_list *self)
{
    sg_buffer_free(&self->patches);
    sg_buffer_free(&self->records);
    sg_buffer_free(&self->offsets);
    sg_buffer_free(&self->path);
}
