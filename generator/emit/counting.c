/* Prints the recurrence of each colour, and the runs of free trees. */
#include "emitter.h"

/* Adds the forests that a planted node of this colour can have. */
static void add_forests(const emitter *self, int depth, const sg_color *color, const char *weight)
{
    const char *set = self->sets[color->chld].upper;
    int c = (int)(color - self->scheme->colors);
    if (sg_has_shape(color))
        emit_burnside(self, c);
    else if (color->port_count > 0)
        line(self, depth, "sg_add_port_forests(total, counts, COLOR_%s, %s);",
             self->colors[c].upper, weight);
    else if (color->mindeg <= 1 && color->maxdeg == SG_INF)
        line(self, depth, "mpz_add(total, total, sg_all_forests(counts, OF_%s, %s));", set, weight);
    else
        line(self, depth, "sg_add_forests(total, counts, OF_%s, %s, %d, %s);", set, weight,
             sg_max(color->mindeg - 1, 0), bound(color->maxdeg - 1).text);
}

static void count_leaf(const emitter *self, int c)
{
    const sg_color *color = &self->scheme->colors[c];
    int least = least_total(color);
    if (least == color->maxw)
        line(self, 1, "if (n == %d)", least);
    else if (color->maxw == SG_INF)
        line(self, 1, "if (n >= %d)", least);
    else
        line(self, 1, "if (n >= %d && n <= %d)", least, color->maxw);
    line(self, 2, "mpz_set_ui(sg_planted(counts, COLOR_%s, n), 1);", self->colors[c].upper);
}

static void count_parent(const emitter *self, int c)
{
    const sg_scheme *scheme = self->scheme;
    const sg_color *color = &scheme->colors[c];
    int least = least_total(color);
    if (least > 1) {
        line(self, 1, "if (n < %d)", least);
        line(self, 2, "return;");
    }
    line(self, 1, "mpz_ptr total = sg_planted(counts, COLOR_%s, n);", self->colors[c].upper);
    if (color->port_count > 0)
        describe_ports(self, c);
    if (color->minw == color->maxw) {
        add_forests(self, 1, color, less("n", color->minw).text);
    } else {
        snippet most = color->maxw == SG_INF ? snip("n") : snip("sg_min(n, %d)", color->maxw);
        line(self, 1, "for (int own = %d; own <= %s; own++)", color->minw, most.text);
        add_forests(self, 2, color, "n - own");
    }
    if (!sg_can_be_link(color))
        return;
    line(self, 1, "/* Weight 0 above a single branch, which is in no forest yet. */");
    for (int child = 0; child < sg_entry_count(scheme); child++)
        if (sg_has(sg_children_of(scheme, c), child))
            line(self, 1, "mpz_add(total, total, sg_planted(counts, COLOR_%s, n));",
                 self->colors[child].upper);
}

static bool is_planted_leaf(const sg_scheme *scheme, int c)
{
    const sg_color *color = &scheme->colors[c];
    return color->port_count == 0 && (color->maxdeg == 1 || !sg_children_of(scheme, c));
}

static bool can_be_planted(const sg_scheme *scheme, int c)
{
    const sg_color *color = &scheme->colors[c];
    if (is_planted_leaf(scheme, c))
        return sg_allows_degree(color, 1) && color->mintw <= color->maxw;
    return color->maxdeg > 0 && color->mindeg <= color->maxdeg;
}

void emit_counting(const emitter *self)
{
    const sg_scheme *scheme = self->scheme;
    int order[SG_MAX_COLORS];
    sg_counting_order(scheme, order);
    bool any = false;
    for (int c = 0; c < sg_entry_count(scheme); c++) {
        if (!can_be_planted(scheme, c))
            continue;
        any = true;
        describe_color(self, c);
        line(self, 0, "static void count_%s(sg_counts *counts, int n)\n{", self->colors[c].lower);
        (is_planted_leaf(scheme, c) ? count_leaf : count_parent)(self, c);
        line(self, 0, "}\n");
    }
    line(self, 0, "static void fill_counts(sg_counts *counts, int n)\n{");
    for (int i = 0; i < sg_entry_count(scheme); i++)
        if (can_be_planted(scheme, order[i]))
            line(self, 1, "count_%s(counts, n);", self->colors[order[i]].lower);
    if (!any)
        line(self, 1, "(void)counts, (void)n; /* no colour can have a parent */");
    line(self, 0, "}\n");
}

/* Prints the test for an even weight before the first run that needs it. */
static void require_even(const emitter *self, bool *required)
{
    if (!*required) {
        line(self, 1, "if (n %% 2 != 0)");
        line(self, 2, "return;");
    }
    *required = true;
}

bool emit_free_runs(const emitter *self)
{
    const sg_scheme *scheme = self->scheme;
    int culprit = 0;
    sg_error ignored;
    if (!sg_check_free(scheme, &culprit, &ignored))
        return false;
    line(self, 0, "static void list_free_runs(sg_runs *runs, int n)\n{");
    for (int c = 0; c < scheme->color_count; c++)
        line(self, 1, "sg_one_centroid(runs, COLOR_%s);", self->colors[c].upper);
    bool even = false;
    for (int a = 0; a < sg_entry_count(scheme); a++)
        for (int b = a; b < sg_entry_count(scheme); b++)
            if (sg_has(sg_children_of(scheme, a), b) && can_be_planted(scheme, a) &&
                can_be_planted(scheme, b)) {
                require_even(self, &even);
                line(self, 1, "sg_two_centroids(runs, COLOR_%s, COLOR_%s);", self->colors[a].upper,
                     self->colors[b].upper);
            }
    for (int c = 0; c < scheme->color_count; c++)
        if (sg_can_be_link(&scheme->colors[c]) && sg_children_of(scheme, c)) {
            require_even(self, &even);
            line(self, 1, "sg_three_centroids(runs, COLOR_%s);", self->colors[c].upper);
        }
    if (!even)
        line(self, 1, "(void)n; /* there is never a second centroid */");
    line(self, 0, "}\n");
    return true;
}
