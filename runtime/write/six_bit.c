/* graph6 and sparse6, as nauty's formats.txt defines them. */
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
    sg_buffer *out;
    uint64_t bits;
    int pending; /* bits not yet written */
    int vertex_bits;
    int current; /* the vertex that a reader has reached */
} sparse6_writer;

static void put_bits(sparse6_writer *writer, int value, int count)
{
    writer->bits = writer->bits << count | (uint64_t)value;
    for (writer->pending += count; writer->pending >= 6; writer->pending -= 6)
        sg_put_char(writer->out,
                    (char)(SG_SIX_BIT_BIAS + (writer->bits >> (writer->pending - 6) & 63)));
}

static void put_pair(sparse6_writer *writer, bool step, int vertex)
{
    put_bits(writer, step << writer->vertex_bits | vertex, writer->vertex_bits + 1);
}

static void put_sparse6_edges(int vertex, const sg_span *spans, int count, void *context)
{
    sparse6_writer *writer = context;
    for (int i = 0; i < count; i++)
        for (int other = spans[i].first; other < spans[i].end; other++) {
            if (vertex > writer->current + 1)
                put_pair(writer, true, vertex);
            put_pair(writer, vertex == writer->current + 1, other);
            writer->current = vertex;
        }
}

void sg_write_sparse6(sg_buffer *out, const sg_tree *tree)
{
    int vertices = sg_vertex_count(tree);
    sg_put_char(out, ':');
    sg_put_size_field(out, vertices);
    sparse6_writer writer = {.out = out, .vertex_bits = sg_vertex_bits(vertices)};
    out->failed |= !sg_visit_neighbours(tree, put_sparse6_edges, &writer);
    if (writer.pending == 0)
        return;
    int padding = 6 - writer.pending;
    /* Here a padding of all ones would read as a loop on the last vertex. */
    bool starts_with_zero = padding > writer.vertex_bits && writer.current == vertices - 2 &&
                            vertices == 1 << writer.vertex_bits;
    put_bits(&writer, (1 << (padding - starts_with_zero)) - 1, padding);
}
