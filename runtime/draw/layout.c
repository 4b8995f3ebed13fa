#include <stdlib.h>

#include <schemegen/measure.h>

#include "draw/sheet.h"
#include "system/process.h"

/* On a circle, more dots than this are no easier to tell apart. */
enum { MOST_ON_A_CIRCLE = 24 };

bool sg_run_graphviz(const char *const *argv, const sg_buffer *input, sg_buffer *output,
                     sg_error *error)
{
    return sg_run_program(argv, input, output,
                          "draw needs Graphviz; on Debian: apt install graphviz", error);
}

/* Edges grow with the mean degree, so that a dense graph has room. */
static void describe(sg_buffer *out, const sg_sheet *sheet, const sg_picture *picture)
{
    double density = (double)picture->strokes / picture->dots;
    double length = 0.42 * sg_least_real(sg_most_real(1, 0.45 + 0.5 * density), 4);
    sg_put_format(out,
                  "graph { ranksep=0.14; nodesep=0.08; pack=6; node [shape=circle fixedsize=true "
                  "width=\"%de-2\" label=\"\"]; edge [len=\"%de-2\"];",
                  (int)(100 * sg_dot_width(sheet)), (int)(100 * length));
    for (int dot = 0; dot < picture->dots; dot++)
        sg_put_format(out, " %d;", dot);
    for (int i = 0; i < picture->strokes; i++)
        sg_put_format(out, " %d -- %d;", sg_stroke_of(sheet, picture, i)->ends[0],
                      sg_stroke_of(sheet, picture, i)->ends[1]);
    sg_put_text(out, " }\n");
}

/* The caller's locale may have another decimal mark, which rules out strtod. */
static double take_real(const char **text)
{
    char *at = NULL;
    *text += strspn(*text, " ");
    double sign = **text == '-' ? -1 : 1;
    double value = (double)labs(strtol(*text, &at, 10));
    double unit = 1;
    if (*at == '.')
        while (*++at >= '0' && *at <= '9') {
            unit /= 10;
            value += unit * (*at - '0');
        }
    for (long power = *at == 'e' ? strtol(at + 1, &at, 10) : 0; power < 0; power++)
        value /= 10;
    *text = at;
    return sign * value;
}

/* Reads one graph of the plain format. Returns the number of dots that it has placed. */
static int take_layout(const char **text, sg_picture *picture, sg_dot *dots)
{
    int placed = 0;
    for (bool stop = false; !stop && **text;
         *text += strcspn(*text, "\n"), *text += **text == '\n') {
        const char *word = *text;
        *text += strcspn(*text, " \n");
        stop = *word == 's';
        if (*word != 'g' && *word != 'n')
            continue;
        int dot = (int)take_real(text);
        double x = take_real(text);
        double y = take_real(text);
        if (*word == 'g') {
            picture->width = x;
            picture->height = y;
        } else if (dot >= 0 && dot < picture->dots) {
            dots[dot].x = x;
            dots[dot].y = y;
            placed++;
        }
    }
    return placed;
}

static bool touches(const sg_dot *dot, const sg_dot *a, const sg_dot *b, double reach)
{
    double dx = b->x - a->x;
    double dy = b->y - a->y;
    double along = ((dot->x - a->x) * dx + (dot->y - a->y) * dy) / (dx * dx + dy * dy + 1e-9);
    along = sg_most_real(0, sg_least_real(along, 1));
    dx = a->x + along * dx - dot->x;
    dy = a->y + along * dy - dot->y;
    return dx * dx + dy * dy < reach * reach;
}

/* An edge that passes behind a dot looks like two edges that end there. And where the twins of a
 * dense graph are drawn close together, one cannot see whether they are joined. */
static bool is_misleading(const sg_sheet *sheet, const sg_picture *picture)
{
    const sg_dot *dots = sg_dots_of(sheet, picture);
    bool dense = 4 * picture->strokes >= 5 * picture->dots;
    for (const sg_dot *a = dots; dense && a < dots + picture->dots; a++)
        for (const sg_dot *b = dots; b < a; b++)
            if (touches(a, b, b, 2.5 * sg_dot_width(sheet)))
                return true;
    for (int i = 0; i < picture->strokes; i++) {
        const int *ends = sg_stroke_of(sheet, picture, i)->ends;
        for (int dot = 0; dot < picture->dots; dot++)
            if (dot != ends[0] && dot != ends[1] &&
                touches(&dots[dot], &dots[ends[0]], &dots[ends[1]], 0.6 * sg_dot_width(sheet)))
                return true;
    }
    return false;
}

/* The radius keeps each dot clear of the edge between its two neighbours. Programs of release 1.0
 * link no maths library, so the turn from one dot to the next comes from its power series. */
static void put_on_circle(const sg_sheet *sheet, sg_picture *picture)
{
    double angle = 6.283185307179586 / picture->dots;
    double turn[2] = {0, 0};
    double term = 1;
    for (int power = 0; power < 20; power++) {
        turn[power % 2] += power % 4 < 2 ? term : -term;
        term *= angle / (power + 1);
    }
    double radius = sg_most_real(0.08 * picture->dots, 0.7 * sg_dot_width(sheet) / (1 - turn[0]));
    picture->width = picture->height = 2 * radius + sg_dot_width(sheet);
    double x = 0;
    double y = radius;
    for (sg_dot *dot = sg_dots_of(sheet, picture); dot < sg_dots_of(sheet, picture) + picture->dots;
         dot++) {
        dot->x = picture->width / 2 + x;
        dot->y = picture->width / 2 + y;
        double turned = x * turn[0] + y * turn[1];
        y = y * turn[0] - x * turn[1];
        x = turned;
    }
}

bool sg_lay_out(sg_sheet *sheet, sg_error *error)
{
    const char *argv[] = {sheet->layered ? "dot" : "neato", "-Tplain", NULL};
    sg_buffer graphs = {0};
    sg_buffer layouts = {0};
    for (int i = 0; i < sheet->count; i++)
        describe(&graphs, sheet, sg_picture_at(sheet, i));
    bool ok = sg_run_graphviz(argv, &graphs, &layouts, error);
    const char *text = sg_buffer_text(&layouts);
    for (int i = 0; ok && i < sheet->count; i++) {
        sg_picture *picture = sg_picture_at(sheet, i);
        ok = take_layout(&text, picture, sg_dots_of(sheet, picture)) == picture->dots ||
             SG_FAIL(error, SG_ERROR_SYSTEM, "Graphviz did not lay out every picture");
        if (ok && picture->strokes >= picture->dots && picture->dots <= MOST_ON_A_CIRCLE &&
            is_misleading(sheet, picture))
            put_on_circle(sheet, picture);
    }
    sg_buffer_free(&graphs);
    sg_buffer_free(&layouts);
    return ok;
}
