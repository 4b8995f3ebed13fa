/* sparse6 and edges for graphs that are no trees: the masks of graph6 give each graph's edges far
 * sooner than its tree would. */
#include <endian.h>

#include "base/dispatch.h"
#include "walk/line_sink.h"
#include "write/sparse6.h"

enum { MOST_EDGES = SG_MOST_TRANSCODED_VERTICES * SG_MOST_TRANSCODED_VERTICES / 2 };

static uint64_t word_at(const char *mask, size_t at)
{
    uint64_t word = 0;
    memcpy(&word, mask + at, sizeof word);
    return word;
}

/* With the first pair in the lowest bit, which is the quickest to find. */
static uint64_t edges_at(const sg_codec *codec, const char *const parts[3], size_t at)
{
    const uint64_t bytes = UINT64_C(0x0101010101010101);
    uint64_t word =
        le64toh(word_at(codec->ones, at) &
                ~(word_at(parts[0], at) | word_at(parts[1], at) | word_at(parts[2], at)));
    word = (word >> 4 & 0x0f * bytes) | (word & 0x0f * bytes) << 4;
    word = (word >> 2 & 0x33 * bytes) | (word & 0x33 * bytes) << 2;
    return (word >> 1 & 0x55 * bytes) | (word & 0x55 * bytes) << 1;
}

SG_KERNEL_BODY void put_bits(sg_buffer *out, const sg_codec *codec, const char *const parts[3],
                             int width)
{
    sg_bit_writer writer = sg_begin_sparse6(out, codec->n, 6 * codec->width, width);
    if (!writer.out)
        return;
    for (size_t at = 0; at < codec->width; at += sizeof(uint64_t)) {
        const sg_pair *pairs = codec->pairs + 8 * at;
        for (uint64_t word = edges_at(codec, parts, at); word; word &= word - 1)
            sg_put_sparse6_edge(&writer, pairs[__builtin_ctzll(word)].ends, width);
    }
    sg_end_sparse6(out, writer, codec->n, width);
}

/* The usual widths get constant shifts. */
static void put_sparse6(sg_buffer *out, const sg_codec *codec, const char *const parts[3])
{
    const int width = sg_vertex_bits(codec->n);
    if (width == 4)
        put_bits(out, codec, parts, 4);
    else if (width == 5)
        put_bits(out, codec, parts, 5);
    else
        put_bits(out, codec, parts, width);
}

static void put_edges(sg_buffer *out, const sg_codec *codec, const char *const parts[3])
{
    char text[MOST_EDGES * sizeof codec->pairs->text];
    size_t length = 0;
    size_t count = 0;
    for (size_t at = 0; at < codec->width; at += sizeof(uint64_t))
        for (uint64_t word = edges_at(codec, parts, at); word; word &= word - 1, count++) {
            const sg_pair *pair = &codec->pairs[8 * at + (size_t)__builtin_ctzll(word)];
            memcpy(text + length, (const char *)pair + offsetof(sg_pair, text), sizeof(uint64_t));
            length += pair->length;
        }
    sg_put_number(out, (uint64_t)codec->n);
    sg_put_char(out, ' ');
    sg_put_number(out, count);
    sg_put_bytes(out, text, length);
}

bool sg_take_edges(const sg_line_sink *self, const sg_batch *batch)
{
    const sg_codec *codec = self->codec;
    for (size_t i = 0; i < batch->outer.count; i++)
        for (size_t j = 0; j < batch->inner.count; j++) {
            const char *parts[] = {batch->head, batch->outer.bytes + i * codec->stride,
                                   batch->inner.bytes + j * codec->stride};
            (codec->format == SG_SPARSE6 ? put_sparse6 : put_edges)(&self->lines->text, codec,
                                                                    parts);
            sg_put_char(&self->lines->text, '\n');
            if (!sg_lines_added(self->lines, 1))
                return false;
        }
    return true;
}
