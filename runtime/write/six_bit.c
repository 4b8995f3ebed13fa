/* graph6 and sparse6, as nauty's formats.txt defines them. */
#include <endian.h>

#include "base/dispatch.h"
#include "tree/graph.h"
#include "write/write.h"

enum { MOST_IN_ONE_BYTE = 62, MOST_IN_THREE_BYTES = 258047 };

size_t sg_size_field_length(int vertices)
{
    if (vertices <= MOST_IN_ONE_BYTE)
        return 1;
    return vertices <= MOST_IN_THREE_BYTES ? 1 + 3 : 2 + 6;
}

void sg_put_size_field(sg_buffer *out, int vertices)
{
    if (vertices <= MOST_IN_ONE_BYTE) {
        sg_put_char(out, (char)(SG_SIX_BIT_BIAS + vertices));
        return;
    }
    size_t length = sg_size_field_length(vertices);
    size_t marks = length / 4;
    sg_put_bytes(out, "~~", marks);
    for (size_t digit = length - marks; digit-- > 0;)
        sg_put_char(out, (char)(SG_SIX_BIT_BIAS + ((uint64_t)vertices >> 6 * digit & 63)));
}

static void set_graph6_bits(int vertex, const sg_span *spans, int count, void *context)
{
    uint8_t *data = context;
    for (int i = 0; i < count; i++) {
        size_t bit = sg_graph6_bit(spans[i].first, vertex);
        for (size_t end = sg_graph6_bit(spans[i].end, vertex); bit < end; bit++)
            data[bit / 6] += (uint8_t)(32 >> bit % 6);
    }
}

void sg_write_graph6(sg_buffer *out, const sg_tree *tree)
{
    int vertices = sg_vertex_count(tree);
    sg_put_size_field(out, vertices);
    size_t length = (sg_graph6_bit(0, vertices) + 5) / 6;
    char *data = sg_buffer_room(out, length);
    if (!data)
        return;
    memset(data, SG_SIX_BIT_BIAS, length);
    out->length += length;
    out->failed |= !sg_visit_neighbours(tree, set_graph6_bits, data);
}

enum { BITS_AT_A_TIME = 36 };

typedef struct {
    char *out;
    uint64_t bits;
    int pending; /* bits not yet written */
} bit_writer;

/* Stores eight characters for the low 48 bits. */
static inline void put_characters(char *out, uint64_t word)
{
    word = (word << 8 & UINT64_C(0x00ffffff00000000)) | (word & UINT64_C(0x0000000000ffffff));
    word = (word << 4 & UINT64_C(0x0fff00000fff0000)) | (word & UINT64_C(0x00000fff00000fff));
    word = (word << 2 & UINT64_C(0x3f003f003f003f00)) | (word & UINT64_C(0x003f003f003f003f));
    word = htobe64(word + SG_SIX_BIT_BIAS * UINT64_C(0x0101010101010101));
    memcpy(out, &word, sizeof word);
}

static inline void put_bits(bit_writer *writer, uint64_t value, int count)
{
    writer->bits = writer->bits << count | value;
    writer->pending += count;
    if (writer->pending < BITS_AT_A_TIME)
        return;
    writer->pending -= BITS_AT_A_TIME;
    put_characters(writer->out, writer->bits >> writer->pending << (48 - BITS_AT_A_TIME));
    writer->out += BITS_AT_A_TIME / 6;
}

SG_KERNEL_BODY char *put_edge_bits(char *out, sg_edge_list edges, const int *parents, int width)
{
    const uint64_t step = UINT64_C(1) << width;
    bit_writer writer = {.out = out};
    int current = 0; /* the vertex that a reader has reached */
    const int at_once = BITS_AT_A_TIME / (width + 1);
    for (; parents && width < 8 && current + at_once < edges.vertices; current += at_once) {
        uint64_t bits = 0;
#pragma GCC unroll 8
        for (int i = 1; i <= at_once; i++)
            bits |= (step | (uint64_t)parents[current + i]) << (at_once - i) * (width + 1);
        put_bits(&writer, bits >> 18, at_once * (width + 1) - 18);
        put_bits(&writer, bits & 0x3ffff, 18);
    }
    while (parents && current + 1 < edges.vertices)
        put_bits(&writer, step | (uint64_t)parents[++current], width + 1);
    for (size_t i = 0; i < edges.count; i++) {
        const int *edge = edges.ends + 2 * i;
        uint64_t ahead = (uint64_t)(edge[1] - current);
        if (__builtin_expect(ahead > 1, 0)) {
            put_bits(&writer, step | (uint64_t)edge[1], width + 1);
            ahead = 0;
        }
        put_bits(&writer, ahead << width | (uint64_t)edge[0], width + 1);
        current = edge[1];
    }
    int padding = (6 - writer.pending % 6) % 6;
    /* Here a padding of all ones would read as a loop on the last vertex. */
    bool starts_with_zero =
        padding > width && current == edges.vertices - 2 && edges.vertices == 1 << width;
    put_bits(&writer, (UINT64_C(1) << (padding - starts_with_zero)) - 1, padding);
    put_characters(writer.out, writer.bits << (48 - writer.pending));
    return writer.out + writer.pending / 6;
}

/* The usual widths get constant shifts. */
static void put_sparse6(sg_buffer *out, sg_edge_list edges, const int *parents)
{
    const int width = sg_vertex_bits(edges.vertices);
    sg_put_char(out, ':');
    sg_put_size_field(out, edges.vertices);
    char *text =
        sg_buffer_room(out, (edges.count + (size_t)edges.vertices) * (size_t)(width + 1) / 6 + 16);
    if (!text)
        return;
    text = width == 4   ? put_edge_bits(text, edges, parents, 4)
           : width == 5 ? put_edge_bits(text, edges, parents, 5)
           : width == 6 ? put_edge_bits(text, edges, parents, 6)
                        : put_edge_bits(text, edges, parents, width);
    out->length = (size_t)(text - out->data);
}

void sg_put_sparse6(sg_buffer *out, sg_edge_list edges)
{
    put_sparse6(out, edges, NULL);
}

void sg_put_tree_sparse6(sg_buffer *out, const sg_tree *tree)
{
    put_sparse6(out, (sg_edge_list){tree->size, 0, NULL}, tree->parents);
}
