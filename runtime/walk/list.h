/* Lists of parts of a line, already encoded.
 *
 * Parts are of one of two sorts. Masks all take `stride` bytes and combine by OR. Texts vary in
 * length and combine by concatenation; their stride is 0. */
#ifndef SG_WALK_LIST_H
#define SG_WALK_LIST_H

#include "base/buffer.h"

/* Parts are copied in whole vectors, so any of them may be read `longest + SG_VECTOR` bytes far. */
enum { SG_VECTOR = 32 };

typedef uint8_t sg_vector __attribute__((vector_size(SG_VECTOR), aligned(1), may_alias));

static inline size_t sg_whole_vectors(size_t bytes)
{
    return (bytes + SG_VECTOR - 1) / SG_VECTOR * SG_VECTOR;
}

typedef struct {
    const char *bytes;
    const uint32_t *offsets; /* texts only: count + 1 of them */
    size_t count, longest;
} sg_list;

static inline sg_list sg_sublist(sg_list list, size_t first, size_t count)
{
    if (list.offsets)
        list.offsets += first;
    else
        list.bytes += first * list.longest;
    list.count = count;
    return list;
}

/* The lines `head`, outer[i], inner[j], with j running fastest. */
typedef struct {
    const char *head;
    size_t head_length;
    sg_list outer, inner;
} sg_batch;

/* Where batches go. `take` returns false to end the walk. */
typedef struct sg_sink {
    bool (*take)(struct sg_sink *sink, const sg_batch *batch);
} sg_sink;

static inline void sg_or_masks(char *result, const char *a, const char *b, size_t stride)
{
    for (size_t at = 0; at < stride; at += SG_VECTOR)
        *(sg_vector *)(result + at) = *(const sg_vector *)(a + at) | *(const sg_vector *)(b + at);
}

/* A sink that makes a list of its lines. */
typedef struct {
    sg_sink sink;
    size_t stride;
    sg_buffer bytes, offsets;
    size_t count, longest;
} sg_list_builder;

/* Empties a builder, which may be all zeros. It keeps its memory. */
void sg_builder_reset(sg_list_builder *builder, size_t stride);
void sg_builder_free(sg_list_builder *builder);
/* Valid until the builder changes. */
sg_list sg_builder_list(const sg_list_builder *builder);

#endif
