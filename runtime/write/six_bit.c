/* graph6 and sparse6, as nauty's formats.txt defines them. */
#include <endian.h>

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

typedef struct {
    char *out;
    uint64_t bits;
    int pending; /* bits not yet written */
} bit_writer;

static inline void put_bits(bit_writer *writer, int value, int count)
{
    writer->bits = writer->bits << count | (uint64_t)value;
    writer->pending += count;
    if (writer->pending < 24)
        return;
    writer->pending -= 24;
    uint32_t four = (uint32_t)(writer->bits >> writer->pending);
    four = (four >> 18 & 63) | (four >> 4 & 63 << 8) | (four << 10 & 63 << 16) | (four & 63) << 24;
    four = htole32(four + SG_SIX_BIT_BIAS * 0x01010101);
    writer->out = mempcpy(writer->out, &four, sizeof four);
}

void sg_put_sparse6(sg_buffer *out, int vertices, size_t edges, const int *ends)
{
    const int width = sg_vertex_bits(vertices);
    sg_put_char(out, ':');
    sg_put_size_field(out, vertices);
    bit_writer writer = {.out = sg_buffer_room(out, edges * (size_t)(width + 1) / 3 + 8)};
    if (!writer.out)
        return;
    int current = 0; /* the vertex that a reader has reached */
    for (const int *edge = ends; edge < ends + 2 * edges; edge += 2) {
        if (edge[1] > current + 1)
            put_bits(&writer, 1 << width | edge[1], width + 1);
        put_bits(&writer, (edge[1] == current + 1) << width | edge[0], width + 1);
        current = edge[1];
    }
    int padding = (6 - writer.pending % 6) % 6;
    /* Here a padding of all ones would read as a loop on the last vertex. */
    bool starts_with_zero = padding > width && current == vertices - 2 && vertices == 1 << width;
    put_bits(&writer, (1 << (padding - starts_with_zero)) - 1, padding);
    for (; writer.pending > 0; writer.pending -= 6)
        *writer.out++ = (char)(SG_SIX_BIT_BIAS + (writer.bits >> (writer.pending - 6) & 63));
    out->length = (size_t)(writer.out - out->data);
}

void sg_write_sparse6(sg_buffer *out, const sg_tree *tree)
{
    int vertices = 0;
    size_t edges = 0;
    const int *ends = NULL;
    if (sg_tree_edges(tree, &vertices, &edges, &ends) == SG_OK)
        sg_put_sparse6(out, vertices, edges, ends);
    else
        out->failed = true;
}
