/* Recursive descent. Each function starts at its rule's first token and stops after its last. */
#include "base/words.h"
#include "reader.h"
#include "scheme/rules.h"
#include "syntax.h"
#include "system/arguments.h"

typedef enum { DOC, TREES, ROOTS, COLOR, COLOUR, SCHEME_CLAUSES } scheme_clause;

static const char *const scheme_clause_names[SCHEME_CLAUSES] = {"doc", "trees", "roots", "color",
                                                                "colour"};
static const char *const color_clause_names[DSL_COLOR_CLAUSES] = {
    "minw", "maxw", "mintw", "chld", "mindeg", "maxdeg", "as"};

typedef struct {
    dsl_syntax *syntax;
    dsl_reader in;
    sg_scheme *scheme;
    const char *clauses[SCHEME_CLAUSES];
} parser;

/* number = I */
static bool number(parser *self, int *value)
{
    if (self->in.token.kind != DSL_NUMBER)
        return dsl_expected(&self->in, "a whole number");
    uint64_t parsed = 0;
    sg_error cause;
    if (!sg_parse_bounded(&parsed, self->in.token.start, self->in.token.length, "this bound",
                          SG_MAX_SCHEME_NUMBER, SG_ERROR_LIMIT, &cause))
        return DSL_FAIL(self->in.source, self->in.token.start, "%s", cause.message);
    *value = (int)parsed;
    return dsl_advance(&self->in);
}

/* upper_bound = number | "inf" | "∞" */
static bool upper_bound(parser *self, int *value)
{
    if (self->in.token.kind == DSL_NUMBER)
        return number(self, value);
    *value = SG_INF;
    return dsl_sees_word(&self->in, "inf")
               ? dsl_advance(&self->in)
               : dsl_take(&self->in, DSL_INFINITY, "a whole number or 'inf'");
}

/* colors = { name }. They may be declared later, so `resolve` comes back for them. */
static bool skip_colors(parser *self)
{
    while (self->in.token.kind == DSL_NAME)
        if (!dsl_advance(&self->in))
            return false;
    return true;
}

/* role = "vertex" | "block" | "join" | "union" */
static bool role(parser *self, sg_color *color)
{
    int index = 0;
    bool ok = dsl_keyword(&self->in, "role", sg_role_names + 1, SG_ROLE_COUNT - 1, &index);
    color->role = (sg_role)(index + 1);
    return ok;
}

/* color_value = number | upper_bound | colors | role */
static bool color_value(parser *self, dsl_color_clause clause, sg_color *color)
{
    switch (clause) {
    case DSL_MINW:
        return number(self, &color->minw);
    case DSL_MAXW:
        return upper_bound(self, &color->maxw);
    case DSL_MINTW:
        return number(self, &color->mintw);
    case DSL_MINDEG:
        return number(self, &color->mindeg);
    case DSL_MAXDEG:
        return upper_bound(self, &color->maxdeg);
    case DSL_AS:
        return role(self, color);
    default:
        return skip_colors(self);
    }
}

static bool sees_color_clause(const parser *self)
{
    dsl_reader ahead = self->in;
    return dsl_advance(&ahead) &&
           (dsl_sees_word(&ahead, "color") || dsl_sees_word(&ahead, "colour"));
}

/* color = name { clause_head color_value ")" } */
static bool color(parser *self)
{
    dsl_scheme *result = self->syntax->result;
    int c = self->scheme->color_count;
    const char *start = self->in.token.start;
    if (c == SG_MAX_COLORS)
        return DSL_FAIL(self->in.source, start, "a scheme has a limit of %d colours",
                        SG_MAX_COLORS);
    int earlier = sg_color_named(self->scheme, start, self->in.token.length);
    if (earlier >= 0)
        return DSL_FAIL(self->in.source, start, "the colour '%s' is given twice",
                        result->color_names[earlier]);
    if (!dsl_name(&self->in, "the colour's name", result->color_names[c]))
        return false;
    self->scheme->color_count++;
    sg_color *declared = &result->colors[c];
    *declared = (sg_color){.name = result->color_names[c], .minw = 1, .mintw = 1, .maxdeg = SG_INF};
    dsl_color_places *places = &self->syntax->colors[c];
    places->name = start;
    while (self->in.token.kind == DSL_OPEN) {
        int clause = 0;
        if (sees_color_clause(self))
            return dsl_expected(&self->in, "')' to close the colour before this one");
        if (!dsl_clause_head(&self->in, color_clause_names, DSL_COLOR_CLAUSES, places->clauses,
                             &clause) ||
            !color_value(self, (dsl_color_clause)clause, declared) ||
            !dsl_take(&self->in, DSL_CLOSE, "')'"))
            return false;
    }
    if (!places->clauses[DSL_MAXW])
        declared->maxw = declared->minw;
    return true;
}

/* scheme_value = doc | kind | colors | color */
static bool scheme_value(parser *self, scheme_clause clause)
{
    int kind = 0;
    switch (clause) {
    case DOC:
        return dsl_doc(&self->in, self->syntax->result->doc);
    case TREES:
        if (!dsl_keyword(&self->in, "kind of tree", sg_kind_names, SG_KIND_COUNT, &kind))
            return false;
        self->scheme->kind = (sg_kind)kind;
        return true;
    case ROOTS:
        return self->in.token.kind == DSL_NAME ? skip_colors(self)
                                               : dsl_expected(&self->in, "a colour");
    default:
        self->clauses[clause] = NULL;
        return color(self);
    }
}

/* file = "(" "scheme" name { clause_head scheme_value ")" } ")" */
static bool file(parser *self)
{
    if (!dsl_take(&self->in, DSL_OPEN, "'(scheme NAME ...)'"))
        return false;
    if (!dsl_sees_word(&self->in, "scheme"))
        return dsl_expected(&self->in, "'scheme'");
    if (!dsl_advance(&self->in) ||
        !dsl_name(&self->in, "the scheme's name", self->syntax->result->name))
        return false;
    while (self->in.token.kind == DSL_OPEN) {
        int clause = 0;
        if (!dsl_clause_head(&self->in, scheme_clause_names, SCHEME_CLAUSES, self->clauses,
                             &clause) ||
            !scheme_value(self, (scheme_clause)clause) || !dsl_take(&self->in, DSL_CLOSE, "')'"))
            return false;
    }
    if (self->in.token.kind == DSL_CLOSE && self->scheme->color_count == 0)
        return dsl_expected(&self->in, "at least one (color NAME ...)");
    return dsl_take(&self->in, DSL_CLOSE, "'(' or ')'") &&
           (self->in.token.kind == DSL_END || dsl_expected(&self->in, "nothing after the scheme"));
}

/* Reads the colours of the clause whose keyword is at `clause`, if there is one. */
static bool resolve_colors(parser *self, const char *clause, sg_colors *colors)
{
    *colors = 0;
    if (!clause)
        return true;
    self->in.token = (dsl_token){DSL_END, clause, 0};
    if (!dsl_advance(&self->in))
        return false;
    while (dsl_advance(&self->in) && self->in.token.kind == DSL_NAME) {
        sg_error cause;
        int c = sg_find_color(self->scheme, self->in.token.start, self->in.token.length, &cause);
        if (c < 0)
            return DSL_FAIL(self->in.source, self->in.token.start, "%s", cause.message);
        if (sg_has(*colors, c))
            return DSL_FAIL(self->in.source, self->in.token.start, "the colour '%s' is given twice",
                            self->scheme->colors[c].name);
        *colors |= SG_BIT(c);
    }
    return true;
}

static bool resolve(parser *self)
{
    dsl_scheme *result = self->syntax->result;
    sg_scheme *scheme = self->scheme;
    for (int c = 0; c < scheme->color_count; c++) {
        sg_colors children = 0;
        if (!resolve_colors(self, self->syntax->colors[c].clauses[DSL_CHLD], &children))
            return false;
        int set = 0;
        while (set < scheme->set_count && result->sets[set] != children)
            set++;
        result->sets[set] = children;
        result->colors[c].chld = set;
        scheme->set_count = sg_max(scheme->set_count, set + 1);
    }
    if (!resolve_colors(self, self->clauses[ROOTS], &scheme->roots))
        return false;
    if (scheme->roots == 0)
        scheme->roots = sg_all_colors(scheme);
    return true;
}

bool dsl_parse_syntax(dsl_syntax *syntax)
{
    dsl_scheme *result = syntax->result;
    memset(result, 0, sizeof *result);
    result->scheme = (sg_scheme){.name = result->name,
                                 .doc = result->doc,
                                 .kind = SG_FREE,
                                 .colors = result->colors,
                                 .sets = result->sets,
                                 .engine = &sg_generic_engine};
    parser self = {
        .syntax = syntax, .in = dsl_reader_of(syntax->source), .scheme = &result->scheme};
    return dsl_advance(&self.in) && file(&self) && resolve(&self);
}
