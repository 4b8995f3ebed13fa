#include "walk/list.h"

#include "base/integers.h"

static bool take_masks(sg_sink *sink, const sg_batch *batch)
{
    sg_list_builder *builder = (sg_list_builder *)sink;
    size_t stride = builder->stride;
    size_t count = batch->outer.count * batch->inner.count;
    char *out = sg_buffer_room(&builder->bytes, count * stride);
    if (!out)
        return false;
    for (size_t i = 0; i < batch->outer.count; i++, out += batch->inner.count * stride)
        for (size_t at = 0; at < stride; at += SG_VECTOR) {
            sg_vector head = *(const sg_vector *)(batch->head + at) |
                             *(const sg_vector *)(batch->outer.bytes + i * stride + at);
            const char *inner = batch->inner.bytes;
            for (size_t j = at, end = batch->inner.count * stride; j < end; j += stride)
                *(sg_vector *)(out + j) = head | *(const sg_vector *)(inner + j);
        }
    builder->bytes.length += count * stride;
    builder->count += count;
    return true;
}

static char *copy_text(char *out, const char *text, size_t length)
{
    for (size_t at = 0; at < length; at += SG_VECTOR)
        *(sg_vector *)(out + at) = *(const sg_vector *)(text + at);
    return out + length;
}

static char *copy_entry(char *out, const sg_list *list, size_t index)
{
    return copy_text(out, list->bytes + list->offsets[index],
                     list->offsets[index + 1] - list->offsets[index]);
}

static bool take_texts(sg_sink *sink, const sg_batch *batch)
{
    sg_list_builder *builder = (sg_list_builder *)sink;
    size_t count = batch->outer.count * batch->inner.count;
    size_t longest = batch->head_length + batch->outer.longest + batch->inner.longest;
    size_t padding = sg_max64(longest, builder->longest) + SG_VECTOR;
    char *out = sg_buffer_room(&builder->bytes, count * longest + padding);
    uint32_t *offset = (uint32_t *)sg_buffer_room(&builder->offsets, (count + 1) * sizeof *offset);
    if (!out || !offset)
        return false;
    *offset = (uint32_t)builder->bytes.length;
    for (size_t i = 0; i < batch->outer.count; i++)
        for (size_t j = 0; j < batch->inner.count; j++, offset++) {
            out = copy_text(out, batch->head, batch->head_length);
            out = copy_entry(copy_entry(out, &batch->outer, i), &batch->inner, j);
            offset[1] = (uint32_t)(out - builder->bytes.data);
            builder->longest = sg_max64(builder->longest, offset[1] - offset[0]);
        }
    builder->bytes.length = *offset;
    builder->offsets.length += count * sizeof *offset;
    builder->count += count;
    return true;
}

void sg_builder_reset(sg_list_builder *builder, size_t stride)
{
    builder->sink.take = stride > 0 ? take_masks : take_texts;
    builder->stride = builder->longest = stride;
    builder->bytes.length = builder->offsets.length = builder->count = 0;
}

void sg_builder_free(sg_list_builder *builder)
{
    sg_buffer_free(&builder->bytes);
    sg_buffer_free(&builder->offsets);
}

sg_list sg_builder_list(const sg_list_builder *builder)
{
    const uint32_t *offsets = builder->stride > 0 ? NULL : (const uint32_t *)builder->offsets.data;
    return (sg_list){builder->bytes.data, offsets, builder->count, builder->longest};
}
