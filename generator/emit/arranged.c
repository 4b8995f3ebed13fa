/* Prints what is particular to ports and shapes. */
#include <stdlib.h>

#include "emitter.h"
#include "scheme/census.h"

enum { ELEMENTS_PER_LINE = 8 };

static void emit_groups(const emitter *self, int c)
{
    const sg_color *color = &self->scheme->colors[c];
    line(self, 0,
         "/* Octal digit p of an automorphism, from the right, is the image of place p. */");
    line(self, 0, "static const uint32_t groups_of_%s[] = {", self->colors[c].lower);
    for (const sg_shape *shape = color->shapes; shape < color->shapes + color->shape_count; shape++)
        for (int i = 0; i < shape->order; i++) {
            bool ends_line = (i + 1) % ELEMENTS_PER_LINE == 0 || i + 1 == shape->order;
            sg_put_format(self->out, "%s0%0*o,%s", i % ELEMENTS_PER_LINE == 0 ? "    " : " ",
                          shape->size, shape->group[i], ends_line ? "\n" : "");
        }
    line(self, 0, "};\n");
}

void emit_shapes(const emitter *self)
{
    for (int c = 0; c < self->scheme->color_count; c++) {
        const sg_color *color = &self->scheme->colors[c];
        if (color->shape_count == 0)
            continue;
        emit_groups(self, c);
        line(self, 0, "static const sg_shape shapes_of_%s[] = {", self->colors[c].lower);
        for (int i = 0, elements = 0; i < color->shape_count;
             elements += color->shapes[i++].order) {
            const sg_shape *shape = &color->shapes[i];
            sg_put_format(self->out, "    {%d, ", shape->size);
            for (int place = 0; place < shape->size; place++)
                sg_put_format(self->out, "%s0x%02x", place == 0 ? "{" : ", ", shape->rows[place]);
            line(self, 0, "}, %d, groups_of_%s + %d},", shape->order, self->colors[c].lower,
                 elements);
        }
        line(self, 0, "};\n");
    }
}

static void emit_sequences(const emitter *self, const sg_color *color, int heads, int copies,
                           const char *remark)
{
    int least = (color->mindeg - 1 - heads + copies - 1) / copies;
    int most = color->maxdeg == SG_INF ? SG_INF : (color->maxdeg - 1 - heads) / copies;
    line(self, 1, "sg_add_sequences(total, counts, OF_%s, n, %d, %d, %d, %s); /* %s */",
         self->sets[color->chld].upper, heads, copies, least, bound(most).text, remark);
}

static void emit_cycle(const emitter *self, const sg_color *color)
{
    line(self, 1, "/* The children are a sequence up to reversal. */");
    emit_sequences(self, color, 0, 1, "all");
    emit_sequences(self, color, 0, 2, "palindromes of even length");
    emit_sequences(self, color, 1, 2, "and of odd length");
    line(self, 1, "mpz_divexact_ui(total, total, 2);");
}

static unsigned long gcd(unsigned long a, unsigned long b)
{
    return b == 0 ? a : gcd(b, a % b);
}

void emit_burnside(const emitter *self, int c)
{
    const sg_color *color = &self->scheme->colors[c];
    if (color->cycle) {
        emit_cycle(self, color);
        return;
    }
    sg_census *census = sg_take_census(color);
    self->out->failed |= !census;
    if (!census)
        return;
    const sg_burnside_term *terms = census->terms[1];
    unsigned long common = SG_ALL_PERMUTATIONS;
    for (int i = 0; i < census->term_count[1]; i++)
        common = gcd(common, terms[i].times);
    line(self, 1,
         "/* Burnside's lemma, by cycle type, over all shapes and places for the parent. */");
    for (int i = 0; i < census->term_count[1]; i++)
        line(self, 1, "sg_add_placements(total, counts, OF_%s, n, %d, %lu);",
             self->sets[color->chld].upper, terms[i].type, terms[i].times / common);
    line(self, 1, "mpz_divexact_ui(total, total, %lu);", SG_ALL_PERMUTATIONS / common);
    free(census);
}

void describe_ports(const emitter *self, int entry)
{
    const sg_scheme *scheme = self->scheme;
    line(self, 1, "/* The product of the forests of:");
    for (int port = 0; port <= scheme->colors[entry].port_count; port++) {
        int at = sg_port_entry(scheme, entry, port);
        const sg_color *bounds = &scheme->colors[at];
        line(self, 1, " *   %d to %s branches OF_%s", sg_max(bounds->mindeg - (at == entry), 0),
             bound(bounds->maxdeg - (at == entry)).text, self->sets[bounds->chld].upper);
    }
    line(self, 1, " */");
}
