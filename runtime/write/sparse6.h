/* The stream of bits in a line of sparse6. It is inline so that `width`, the bits of a vertex, can
 * be a constant. */
#ifndef SG_WRITE_SPARSE6_H
#define SG_WRITE_SPARSE6_H

#include <endian.h>

#include "write/write.h"

enum { SG_BITS_AT_A_TIME = 36 };

typedef struct {
    char *out;
    uint64_t bits;
    int pending; /* bits not yet written */
    int current; /* the vertex that a reader has reached */
} sg_bit_writer;

/* Stores eight characters for the low 48 bits. */
static inline void sg_put_six_bit_word(char *out, uint64_t word)
{
    word = (word << 8 & UINT64_C(0x00ffffff00000000)) | (word & UINT64_C(0x0000000000ffffff));
    word = (word << 4 & UINT64_C(0x0fff00000fff0000)) | (word & UINT64_C(0x00000fff00000fff));
    word = (word << 2 & UINT64_C(0x3f003f003f003f00)) | (word & UINT64_C(0x003f003f003f003f));
    word = htobe64(word + SG_SIX_BIT_BIAS * UINT64_C(0x0101010101010101));
    memcpy(out, &word, sizeof word);
}

static inline void sg_put_bits(sg_bit_writer *writer, uint64_t value, int count)
{
    writer->bits = writer->bits << count | value;
    writer->pending += count;
    if (writer->pending < SG_BITS_AT_A_TIME)
        return;
    writer->pending -= SG_BITS_AT_A_TIME;
    sg_put_six_bit_word(writer->out, writer->bits >> writer->pending << (48 - SG_BITS_AT_A_TIME));
    writer->out += SG_BITS_AT_A_TIME / 6;
}

/* Writes what comes before the edges. The writer's `out` is NULL if there is no room for them. */
static inline sg_bit_writer sg_begin_sparse6(sg_buffer *out, int vertices, size_t most_edges,
                                             int width)
{
    sg_put_char(out, ':');
    sg_put_size_field(out, vertices);
    size_t most_bits = (most_edges + (size_t)vertices) * (size_t)(width + 1);
    return (sg_bit_writer){.out = sg_buffer_room(out, most_bits / 6 + 16)};
}

/* Edges come by their larger end, which is the second. */
static inline void sg_put_sparse6_edge(sg_bit_writer *writer, const int ends[2], int width)
{
    uint64_t ahead = (uint64_t)(ends[1] - writer->current);
    if (__builtin_expect(ahead > 1, 0)) {
        sg_put_bits(writer, UINT64_C(1) << width | (uint64_t)ends[1], width + 1);
        ahead = 0;
    }
    sg_put_bits(writer, ahead << width | (uint64_t)ends[0], width + 1);
    writer->current = ends[1];
}

static inline void sg_end_sparse6(sg_buffer *out, sg_bit_writer writer, int vertices, int width)
{
    int padding = (6 - writer.pending % 6) % 6;
    /* Here a padding of all ones would read as a loop on the last vertex. */
    bool starts_with_zero =
        padding > width && writer.current == vertices - 2 && vertices == 1 << width;
    sg_put_bits(&writer, ((UINT64_C(1) << padding) - 1) >> starts_with_zero, padding);
    sg_put_six_bit_word(writer.out, writer.bits << (48 - writer.pending));
    out->length = (size_t)(writer.out + writer.pending / 6 - out->data);
}

#endif
