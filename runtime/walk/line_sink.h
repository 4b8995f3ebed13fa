/* The sink that turns batches into lines of output. */
#ifndef SG_WALK_LINE_SINK_H
#define SG_WALK_LINE_SINK_H

#include "walk/walker.h"

/* Whole lines on their way out. */
typedef struct sg_lines sg_lines;
struct sg_lines {
    sg_buffer text;
    uint64_t count;
    /* Called once `text` reaches `flush_at` bytes, to empty it or to raise `flush_at`. */
    bool (*flush)(sg_lines *lines);
    size_t flush_at;
    void *context;
    const char *refusal; /* why the line after the last cannot be written, which ends the output */
};

/* Returns false if memory has run out or the flush fails. */
static inline bool sg_lines_added(sg_lines *lines, uint64_t count)
{
    lines->count += count;
    return !lines->text.failed && (lines->text.length < lines->flush_at || lines->flush(lines));
}

typedef struct {
    sg_sink sink;
    const sg_codec *codec;
    char *(*kernel)(char *out, const sg_codec *codec, const sg_batch *batch);
    sg_lines *lines;
} sg_line_sink;

sg_line_sink sg_line_sink_for(const sg_codec *codec, const sg_tuning *tuning, sg_lines *lines);

/* edge_sink.c: what the sink does for a codec with `pairs`. */
bool sg_take_edges(const sg_line_sink *self, const sg_batch *batch);

#endif
