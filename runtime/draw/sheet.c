#include "draw/sheet.h"

#include <stdlib.h>

#include <schemegen/measure.h>

#include "draw/paint.h"
#include "system/process.h"
#include "write/write.h"

/* In inches. */
static const double MARGIN = 0.3;
static const double CAPTION_HEIGHT = 0.25;
static const double LINE_HEIGHT = 0.16;
static const double CHARACTER_WIDTH = 0.09;
static const double POINTS_PER_INCH = 72;

static const char *const ADVICE = "draw needs Graphviz; on Debian: apt install graphviz";

typedef struct {
    int color, weight;
} dot;

static const char *node_style(const sg_sheet *sheet)
{
    return sheet->as_trees ? "shape=circle style=filled fixedsize=true width=0.22 label=\"\""
                           : "shape=circle style=filled fixedsize=true width=0.13 label=\"\"";
}

void sg_sheet_add(sg_sheet *sheet, const sg_tree *tree, const char *caption)
{
    sg_put_bytes(&sheet->captions, caption, strlen(caption) + 1);
    sg_buffer *out = &sheet->pictures;
    sg_put_format(out, "graph { ranksep=0.14; nodesep=0.08; node [%s]; edge [len=0.42];",
                  node_style(sheet));
    int drawn = 0;
    for (int node = 0; node < tree->size; node++)
        for (int left = sheet->as_trees ? 1 : tree->weights[node]; left > 0; left--) {
            sg_put_format(out, " %d;", drawn++);
            sg_put_bytes(&sheet->dots, &(dot){tree->colors[node], tree->weights[node]},
                         sizeof(dot));
            sheet->used |= SG_BIT(tree->colors[node]);
        }
    if (sheet->as_trees)
        for (int node = 1; node < tree->size; node++) {
            if (tree->parents[node] >= 0)
                sg_put_format(out, " %d -- %d;", tree->parents[node], node);
        }
    else
        sg_put_dot_edges(out, tree);
    sg_put_text(out, " }\n");
    sheet->count++;
}

/* A line of Graphviz's plain output: a word, and up to three numbers after it. */
typedef struct {
    const char *start;
    double numbers[3];
} plain_line;

static bool next_line(const char **text, plain_line *line)
{
    if (**text == '\0')
        return false;
    line->start = *text;
    char *at = (char *)*text + strcspn(*text, " \n");
    for (int i = 0; i < 3; i++)
        line->numbers[i] = *at == ' ' ? strtod(at, &at) : 0;
    at += strcspn(at, "\n");
    *text = at + (*at == '\n');
    return true;
}

static bool is_a(const plain_line *line, const char *word)
{
    return strncmp(line->start, word, strlen(word)) == 0;
}

typedef struct {
    const sg_sheet *sheet;
    sg_buffer *out;
    int columns;
    double width, height; /* of a cell */
    double caption_height;
    size_t nodes; /* placed so far */
} grid;

static void measure_captions(grid *self)
{
    const sg_buffer *captions = &self->sheet->captions;
    int lines = 0;
    for (size_t at = 0; at < captions->length; at++) {
        size_t length = strcspn(captions->data + at, "\n");
        self->width = sg_most_real(self->width, CHARACTER_WIDTH * (double)length);
        self->caption_height =
            sg_most_real(self->caption_height, CAPTION_HEIGHT + LINE_HEIGHT * lines);
        at += length;
        lines = captions->data[at] ? lines + 1 : 0;
    }
}

static void measure(grid *self, const char *layouts)
{
    measure_captions(self);
    for (plain_line line; next_line(&layouts, &line);)
        if (is_a(&line, "graph ")) {
            self->width = line.numbers[1] > self->width ? line.numbers[1] : self->width;
            self->height = line.numbers[2] > self->height ? line.numbers[2] : self->height;
        }
    self->width += MARGIN;
    self->height += self->caption_height + MARGIN;
    const double aspect = 2;
    for (self->columns = 1;
         self->columns * self->columns * self->width < aspect * self->sheet->count * self->height;)
        self->columns++;
}

static void put_position(const grid *self, double x, double y)
{
    sg_put_format(self->out, " pos=\"%.2f,%.2f\"];\n", x * POINTS_PER_INCH, y * POINTS_PER_INCH);
}

static void put_node(grid *self, double x, double y)
{
    const sg_sheet *sheet = self->sheet;
    dot drawn;
    memcpy(&drawn, sheet->dots.data + self->nodes * sizeof drawn, sizeof drawn);
    sg_put_format(self->out, "%zu [", self->nodes++);
    sg_put_paint(self->out, sheet->scheme, drawn.color);
    if (sheet->as_trees && !sg_has_unit_weights(sheet->scheme))
        sg_put_format(self->out, " label=\"%d\"", drawn.weight);
    put_position(self, x, y);
}

/* Places the next picture of `layouts` above its caption. */
static void put_picture(grid *self, const char **layouts, int index, const char *caption)
{
    int row = index / self->columns;
    double middle = index % self->columns * self->width;
    double bottom = -row * self->height;
    double left = 0;
    size_t first = self->nodes;
    for (plain_line line; next_line(layouts, &line) && !is_a(&line, "stop");) {
        if (is_a(&line, "graph "))
            left = middle - line.numbers[1] / 2;
        else if (is_a(&line, "node ") && self->nodes < self->sheet->dots.length / sizeof(dot))
            put_node(self, left + line.numbers[1], bottom + line.numbers[2]);
        else if (is_a(&line, "edge "))
            sg_put_format(self->out, "%zu -- %zu;\n", first + (size_t)line.numbers[0],
                          first + (size_t)line.numbers[1]);
    }
    sg_put_format(self->out, "rank%d [shape=plain style=solid fixedsize=false label=\"", index);
    for (; *caption; caption++)
        sg_put_format(self->out, "%s%c", strchr("\n\"\\", *caption) ? "\\" : "",
                      *caption == '\n' ? 'n' : *caption);
    sg_put_char(self->out, '"');
    put_position(self, middle, bottom - self->caption_height / 2);
}

/* Names the colours whose paint does not speak for itself. */
static void put_legend(const grid *self)
{
    const sg_scheme *scheme = self->sheet->scheme;
    double x = 0;
    double y = self->height - self->caption_height;
    for (int c = 0; c < scheme->color_count; c++) {
        const char *name = scheme->colors[c].name;
        if (!sg_has(self->sheet->used, c) || sg_names_paint(name))
            continue;
        double width = MARGIN + CHARACTER_WIDTH * (double)strlen(name);
        sg_put_format(self->out, "legend%d [shape=box width=%.2f height=0.22 label=\"%s\" ", c,
                      width, name);
        sg_put_paint(self->out, scheme, c);
        put_position(self, x + width / 2, y);
        x += width + MARGIN / 2;
    }
}

static bool compose(sg_buffer *out, const sg_sheet *sheet, const char *layouts, sg_error *error)
{
    grid self = {.sheet = sheet, .out = out};
    measure(&self, layouts);
    sg_put_format(out,
                  "graph sheet { pad=0.15; bgcolor=white; outputorder=edgesfirst;\n"
                  "node [%s fontname=Helvetica fontsize=10];\n",
                  node_style(sheet));
    const char *caption = sheet->captions.data;
    for (int index = 0; index < sheet->count; index++, caption += strlen(caption) + 1)
        put_picture(&self, &layouts, index, caption);
    put_legend(&self);
    sg_put_text(out, "}\n");
    return self.nodes == sheet->dots.length / sizeof(dot) ||
           SG_FAIL(error, SG_ERROR_SYSTEM, "Graphviz did not lay out every picture");
}

bool sg_sheet_render(const sg_sheet *sheet, const char *type, sg_buffer *image, sg_error *error)
{
    const char *lay_out[] = {sheet->as_trees ? "dot" : "neato", "-Tplain", NULL};
    const char *render[] = {"neato", "-n2", "-T", type, NULL};
    sg_buffer layouts = {0};
    sg_buffer composed = {0};
    bool ok = (!(sheet->dots.failed || sheet->captions.failed) || SG_FAIL_MEMORY(error)) &&
              sg_run_program(lay_out, &sheet->pictures, &layouts, ADVICE, error) &&
              compose(&composed, sheet, sg_buffer_text(&layouts), error) &&
              sg_run_program(render, &composed, image, ADVICE, error);
    sg_buffer_free(&layouts);
    sg_buffer_free(&composed);
    return ok;
}

void sg_sheet_free(sg_sheet *sheet)
{
    sg_buffer_free(&sheet->pictures);
    sg_buffer_free(&sheet->dots);
    sg_buffer_free(&sheet->captions);
}
