/* What the parser hands to the checks: the scheme, and where each part of it was written. */
#ifndef DSL_SYNTAX_H
#define DSL_SYNTAX_H

#include "dsl.h"
#include "lexer.h"

typedef enum {
    DSL_MINW,
    DSL_MAXW,
    DSL_MINTW,
    DSL_CHLD,
    DSL_MINDEG,
    DSL_MAXDEG,
    DSL_AS,
    DSL_COLOR_CLAUSES
} dsl_color_clause;

typedef struct {
    const char *name;
    const char *clauses[DSL_COLOR_CLAUSES]; /* NULL where one is left out */
} dsl_color_places;

typedef struct {
    const dsl_source *source;
    dsl_scheme *result;
    dsl_color_places colors[SG_MAX_COLORS];
} dsl_syntax;

/* A clause's place, or else that of its colour's name. */
static inline const char *dsl_place(const dsl_syntax *syntax, int color, dsl_color_clause clause)
{
    const dsl_color_places *places = &syntax->colors[color];
    return places->clauses[clause] ? places->clauses[clause] : places->name;
}

bool dsl_parse_syntax(dsl_syntax *syntax);
bool dsl_check(const dsl_syntax *syntax);

#endif
