/* Recursive descent. Each function starts at its rule's first token and stops after its last. */
#include "base/words.h"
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
    const dsl_source *source;
    sg_scheme *scheme;
    dsl_token token;
    const char *clauses[SCHEME_CLAUSES];
} parser;

static bool advance(parser *self)
{
    return dsl_next_token(self->source, &self->token);
}

static sg_excerpt token_text(const parser *self)
{
    return sg_excerpt_of(self->token.start, self->token.length);
}

static bool expected(const parser *self, const char *what)
{
    if (self->token.kind == DSL_END)
        return DSL_FAIL(self->source, self->token.start, "expected %s, but the file ends", what);
    return DSL_FAIL(self->source, self->token.start, "expected %s, but found '%s'", what,
                    token_text(self).text);
}

static bool take(parser *self, dsl_token_kind kind, const char *what)
{
    return self->token.kind == kind ? advance(self) : expected(self, what);
}

static bool sees_word(const parser *self, const char *word)
{
    return self->token.kind == DSL_NAME && sg_is_word(self->token.start, self->token.length, word);
}

/* keyword = one of `words` */
static bool keyword(parser *self, const char *what, const char *const *words, int count, int *index)
{
    const dsl_token *token = &self->token;
    if (token->kind != DSL_NAME)
        return expected(self, "a name");
    *index = sg_find_word(token->start, token->length, words, count);
    if (*index < 0)
        return DSL_FAIL(self->source, token->start, "unknown %s '%s'; did you mean '%s'?", what,
                        token_text(self).text,
                        sg_nearest_word(token->start, token->length, words, count));
    return advance(self);
}

/* name = letter { letter | digit | "-" | "_" } */
static bool name(parser *self, const char *what, char *copy)
{
    if (self->token.kind != DSL_NAME)
        return expected(self, what);
    if (self->token.length > SG_MAX_NAME_BYTES)
        return DSL_FAIL(self->source, self->token.start,
                        "this name passes the limit of %d characters", SG_MAX_NAME_BYTES);
    memcpy(copy, self->token.start, self->token.length);
    return advance(self);
}

/* number = I */
static bool number(parser *self, int *value)
{
    if (self->token.kind != DSL_NUMBER)
        return expected(self, "a whole number");
    uint64_t parsed = 0;
    sg_error cause;
    if (!sg_parse_bounded(&parsed, self->token.start, self->token.length, "this bound",
                          SG_MAX_SCHEME_NUMBER, SG_ERROR_LIMIT, &cause))
        return DSL_FAIL(self->source, self->token.start, "%s", cause.message);
    *value = (int)parsed;
    return advance(self);
}

/* upper_bound = number | "inf" | "∞" */
static bool upper_bound(parser *self, int *value)
{
    if (self->token.kind == DSL_NUMBER)
        return number(self, value);
    *value = SG_INF;
    return sees_word(self, "inf") ? advance(self)
                                  : take(self, DSL_INFINITY, "a whole number or 'inf'");
}

/* doc = string */
static bool doc(parser *self)
{
    if (self->token.kind != DSL_STRING)
        return expected(self, "a string in double quotes");
    size_t length = 0;
    for (size_t i = 1; i + 1 < self->token.length; i++) {
        if (length == SG_MAX_DOC_BYTES)
            return DSL_FAIL(self->source, self->token.start,
                            "this doc passes the limit of %d bytes", SG_MAX_DOC_BYTES);
        i += self->token.start[i] == '\\';
        self->syntax->result->doc[length++] = self->token.start[i];
    }
    return advance(self);
}

/* colors = { name }. They may be declared later, so `resolve` comes back for them. */
static bool skip_colors(parser *self)
{
    while (self->token.kind == DSL_NAME)
        if (!advance(self))
            return false;
    return true;
}

/* clause_head = "(" keyword. Notes the clause's place, which is empty unless it may repeat. */
static bool clause_head(parser *self, const char *const *words, int count, const char **places,
                        int *clause)
{
    if (!advance(self))
        return false;
    const char *start = self->token.start;
    if (!keyword(self, "clause", words, count, clause))
        return false;
    if (places[*clause])
        return DSL_FAIL(self->source, start, "the clause '%s' is given twice", words[*clause]);
    places[*clause] = start;
    return true;
}

/* role = "vertex" | "block" | "join" | "union" */
static bool role(parser *self, sg_color *color)
{
    int index = 0;
    bool ok = keyword(self, "role", sg_role_names + 1, SG_ROLE_COUNT - 1, &index);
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
    parser ahead = *self;
    return advance(&ahead) && (sees_word(&ahead, "color") || sees_word(&ahead, "colour"));
}

/* color = name { clause_head color_value ")" } */
static bool color(parser *self)
{
    dsl_scheme *result = self->syntax->result;
    int c = self->scheme->color_count;
    const char *start = self->token.start;
    if (c == SG_MAX_COLORS)
        return DSL_FAIL(self->source, start, "a scheme has a limit of %d colours", SG_MAX_COLORS);
    int earlier = sg_color_named(self->scheme, start, self->token.length);
    if (earlier >= 0)
        return DSL_FAIL(self->source, start, "the colour '%s' is given twice",
                        result->color_names[earlier]);
    if (!name(self, "the colour's name", result->color_names[c]))
        return false;
    self->scheme->color_count++;
    sg_color *declared = &result->colors[c];
    *declared = (sg_color){.name = result->color_names[c], .minw = 1, .mintw = 1, .maxdeg = SG_INF};
    dsl_color_places *places = &self->syntax->colors[c];
    places->name = start;
    while (self->token.kind == DSL_OPEN) {
        int clause = 0;
        if (sees_color_clause(self))
            return expected(self, "')' to close the colour before this one");
        if (!clause_head(self, color_clause_names, DSL_COLOR_CLAUSES, places->clauses, &clause) ||
            !color_value(self, (dsl_color_clause)clause, declared) || !take(self, DSL_CLOSE, "')'"))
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
        return doc(self);
    case TREES:
        if (!keyword(self, "kind of tree", sg_kind_names, SG_KIND_COUNT, &kind))
            return false;
        self->scheme->kind = (sg_kind)kind;
        return true;
    case ROOTS:
        return self->token.kind == DSL_NAME ? skip_colors(self) : expected(self, "a colour");
    default:
        self->clauses[clause] = NULL;
        return color(self);
    }
}

/* file = "(" "scheme" name { clause_head scheme_value ")" } ")" */
static bool file(parser *self)
{
    if (!take(self, DSL_OPEN, "'(scheme NAME ...)'"))
        return false;
    if (!sees_word(self, "scheme"))
        return expected(self, "'scheme'");
    if (!advance(self) || !name(self, "the scheme's name", self->syntax->result->name))
        return false;
    while (self->token.kind == DSL_OPEN) {
        int clause = 0;
        if (!clause_head(self, scheme_clause_names, SCHEME_CLAUSES, self->clauses, &clause) ||
            !scheme_value(self, (scheme_clause)clause) || !take(self, DSL_CLOSE, "')'"))
            return false;
    }
    if (self->token.kind == DSL_CLOSE && self->scheme->color_count == 0)
        return expected(self, "at least one (color NAME ...)");
    return take(self, DSL_CLOSE, "'(' or ')'") &&
           (self->token.kind == DSL_END || expected(self, "nothing after the scheme"));
}

/* Reads the colours of the clause whose keyword is at `clause`, if there is one. */
static bool resolve_colors(parser *self, const char *clause, sg_colors *colors)
{
    *colors = 0;
    if (!clause)
        return true;
    self->token = (dsl_token){DSL_END, clause, 0};
    if (!advance(self))
        return false;
    while (advance(self) && self->token.kind == DSL_NAME) {
        sg_error cause;
        int c = sg_find_color(self->scheme, self->token.start, self->token.length, &cause);
        if (c < 0)
            return DSL_FAIL(self->source, self->token.start, "%s", cause.message);
        if (sg_has(*colors, c))
            return DSL_FAIL(self->source, self->token.start, "the colour '%s' is given twice",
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
    parser self = {.syntax = syntax,
                   .source = syntax->source,
                   .scheme = &result->scheme,
                   .token = {DSL_END, syntax->source->text.data, 0}};
    return advance(&self) && file(&self) && resolve(&self);
}
