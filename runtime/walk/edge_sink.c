/* sparse6 and edges for graphs that are no trees: the masks of graph6 give each graph's edges far
 * sooner than its tree would. */
#include <endian.h>

#include "base/dispatch.h"
#include "walk/line_sink.h"
#include "write/sparse6.h"

enum { MOST_EDGES = SG_MOST_TRANSCODED_VERTICES * SG_MOST_TRANSCODED_VERTICES / 2 };
enum { MOST_WORDS = MOST_EDGES / (6 * sizeof(uint64_t)) + 1 };

typedef struct {
    sg_bit_writer writer;
    size_t edges;
} mark;

/* The text of the last graph's edges. The next graph seldom differs in the first words of its
 * mask, so its text is rewritten only from the mark before the first word that does. */
typedef struct {
    size_t word_count;
    uint64_t words[MOST_WORDS];
    mark marks[MOST_WORDS + 1];
    char text[MOST_EDGES * sizeof(uint64_t)];
} draft;

/* Starts from the graph without edges. */
static void begin_draft(draft *self, const sg_codec *codec)
{
    self->word_count = (codec->width + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    memset(self->words, 0, self->word_count * sizeof *self->words);
    for (size_t i = 0; i <= self->word_count; i++)
        self->marks[i] = (mark){.writer = {.out = self->text}};
}

static uint64_t word_at(const char *mask, size_t at)
{
    uint64_t word = 0;
    memcpy(&word, mask + at, sizeof word);
    return word;
}

/* Returns the first word that changed, or their number. */
static size_t take_words(draft *self, const sg_codec *codec, const char *const parts[3])
{
    size_t first = self->word_count;
    for (size_t i = self->word_count; i-- > 0;) {
        size_t at = i * sizeof(uint64_t);
        uint64_t word = word_at(codec->ones, at) &
                        ~(word_at(parts[0], at) | word_at(parts[1], at) | word_at(parts[2], at));
        first = word != self->words[i] ? i : first;
        self->words[i] = word;
    }
    return first;
}

/* Puts the first pair in the lowest bit, which is the quickest to find. */
static uint64_t in_pair_order(uint64_t word)
{
    const uint64_t bytes = UINT64_C(0x0101010101010101);
    word = le64toh(word);
    word = (word >> 4 & 0x0f * bytes) | (word & 0x0f * bytes) << 4;
    word = (word >> 2 & 0x33 * bytes) | (word & 0x33 * bytes) << 2;
    return (word >> 1 & 0x55 * bytes) | (word & 0x55 * bytes) << 1;
}

SG_KERNEL_BODY void put_bits(sg_buffer *out, const sg_codec *codec, draft *self, size_t first,
                             int width)
{
    sg_bit_writer writer = self->marks[first].writer;
    for (size_t i = first; i < self->word_count; i++) {
        const sg_pair *pairs = codec->pairs + 64 * i;
        for (uint64_t word = in_pair_order(self->words[i]); word; word &= word - 1)
            sg_put_sparse6_edge(&writer, pairs[__builtin_ctzll(word)].ends, width);
        self->marks[i + 1].writer = writer;
    }
    size_t length = (size_t)(writer.out - self->text);
    char *start = sg_begin_sparse6(out, codec->n, 6 * codec->width, width).out;
    if (!start)
        return;
    memcpy(start, self->text, length);
    writer.out = start + length;
    sg_end_sparse6(out, writer, codec->n, width);
}

/* The usual widths get constant shifts. */
static void put_sparse6(sg_buffer *out, const sg_codec *codec, draft *self, size_t first)
{
    const int width = sg_vertex_bits(codec->n);
    if (width == 4)
        put_bits(out, codec, self, first, 4);
    else if (width == 5)
        put_bits(out, codec, self, first, 5);
    else
        put_bits(out, codec, self, first, width);
}

static void put_edges(sg_buffer *out, const sg_codec *codec, draft *self, size_t first)
{
    char *end = self->marks[first].writer.out;
    size_t edges = self->marks[first].edges;
    for (size_t i = first; i < self->word_count; i++) {
        const sg_pair *pairs = codec->pairs + 64 * i;
        for (uint64_t word = in_pair_order(self->words[i]); word; word &= word - 1, edges++) {
            const sg_pair *pair = &pairs[__builtin_ctzll(word)];
            memcpy(end, (const char *)pair + offsetof(sg_pair, text), sizeof(uint64_t));
            end += pair->length;
        }
        self->marks[i + 1] = (mark){{.out = end}, edges};
    }
    sg_put_number(out, (uint64_t)codec->n);
    sg_put_char(out, ' ');
    sg_put_number(out, edges);
    sg_put_bytes(out, self->text, (size_t)(end - self->text));
}

bool sg_take_edges(const sg_line_sink *self, const sg_batch *batch)
{
    const sg_codec *codec = self->codec;
    draft last;
    begin_draft(&last, codec);
    for (size_t i = 0; i < batch->outer.count; i++)
        for (size_t j = 0; j < batch->inner.count; j++) {
            const char *parts[] = {batch->head, batch->outer.bytes + i * codec->stride,
                                   batch->inner.bytes + j * codec->stride};
            (codec->format == SG_SPARSE6 ? put_sparse6 : put_edges)(
                &self->lines->text, codec, &last, take_words(&last, codec, parts));
            sg_put_char(&self->lines->text, '\n');
            if (!sg_lines_added(self->lines, 1))
                return false;
        }
    return true;
}
