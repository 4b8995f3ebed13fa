#include "support.h"

static void check_refusal(const char *text, const char *expected)
{
    static dsl_scheme parsed;
    sg_error error;
    cr_assert_not(dsl_parse(&parsed, "s.scm", text, strlen(text), &error), "accepted %s", text);
    cr_expect_not_null(strstr(error.message, expected), "%s\nlacks: %s", error.message, expected);
}

Test(dsl, an_error_shows_file_line_column_source_and_caret)
{
    check_refusal("; a comment\r\n(scheme s\r\n\t(color a (maxw ∞) (mnw 1)))",
                  "s.scm:3:21: error: unknown clause 'mnw'; did you mean 'minw'?\n"
                  "\t(color a (maxw ∞) (mnw 1)))\n"
                  "\t                   ^");
}

Test(dsl, each_mistake_is_named)
{
    static const char *const cases[][2] = {
        {"", "1:1: error: expected '(scheme NAME ...)', but the file ends"},
        {"(scheme s)", "at least one (color"},
        {"(scheme s (color a)", "1:20: error: expected '(' or ')', but the file ends"},
        {"(scheme s (color a (minw 1) (color b)))", "')' to close the colour before"},
        {"(scheme s (color a)) (scheme t)", "nothing after the scheme"},
        {"(scheme s (colr a))", "did you mean 'color'"},
        {"(scheme s (trees roted) (color a))", "did you mean 'rooted'"},
        {"(scheme s (color a (as vertx)))", "did you mean 'vertex'"},
        {"(scheme s (color red (chld rde)))", "unknown colour 'rde'; did you mean 'red'"},
        {"(scheme s (roots b) (color a))", "unknown colour 'b'"},
        {"(scheme s (roots) (color a))", "expected a colour"},
        {"(scheme s (color a) (colour A))", "the colour 'a' is given twice"},
        {"(scheme s (color a (chld a a)))", "the colour 'a' is given twice"},
        {"(scheme s (color a (minw 1) (MINW 1)))", "the clause 'minw' is given twice"},
        {"(scheme s (doc \"a\") (doc \"b\") (color a))", "the clause 'doc' is given twice"},
        {"(scheme s (color a (minw 3) (maxw 2)))", "minw 3 exceeds maxw 2"},
        {"(scheme s (color a (maxw 0)))", "minw is 1 unless"},
        {"(scheme s (color a (mindeg 3) (maxdeg 2)))", "mindeg 3 exceeds maxdeg 2"},
        {"(scheme s (color a (mintw 0)))", "mintw must be at least 1"},
        {"(scheme s (color a (minw inf)))", "expected a whole number"},
        {"(scheme s (color a (minw 1000001)))", "limit of 1000000"},
        {"(scheme s (color a (minw -4)))", "found '-4'"},
        {"(scheme s (color a (minw 1e3)))", "found '1e3'"},
        {"(scheme s (color a (minw 1,54)))", "found '1,54'"},
        {"(scheme s (color a (minw 0) (chld b)) (color b (minw 0) (chld a)))",
         "the cycle a -> b -> a allows chains of any length that weigh nothing; (mindeg 3) or "
         "(minw 1)"},
        {"(scheme s (trees rooted) (color a (minw 0) (chld b)) (color b (minw 0) (chld b)))",
         "the cycle b -> b allows"},
        {"(scheme s (color a (chld b)) (color b))", "symmetric: 'a' may have a child 'b'"},
        {"(scheme s (color a (as join)))", "free trees cannot have the role join"},
        {"(scheme s (color a (as vertex)) (color b))", "'b' has no role"},
        {"(scheme s (color a (minw 0) (as vertex)))", "minw of at least 1"},
        {"(scheme s (color a (chld a) (as block)))", "must be vertex colours"},
        {"(scheme s (trees rooted) (color a (as block)) (color b (as join)))",
         "cannot have a block"},
        {"(scheme s (trees rooted) (color a (chld b) (as vertex)) (color b (as join)))",
         "has no children"},
        {"(scheme s (doc “curly”) (color a))", "straight double quotes: write (doc \"...\")"},
        {"(scheme s (doc \x93legacy\x94) (color a))", "straight double quotes"},
        {"(scheme s (doc \"open) (color a))", "to end it on its line"},
        {"(scheme s (doc \"a\\n\") (color a))", "unknown escape"},
        {"(scheme s (color a (chld {White, Green})))", "write (chld White Green)"},
        {"(scheme s (color a (chld a, b)))", "not commas"},
        {"(scheme s (color grün))", "unexpected character 'ü'"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        check_refusal(cases[i][0], cases[i][1]);
}

Test(dsl, limits_are_named)
{
    sg_buffer text = {0};
    sg_put_text(&text, "(scheme s");
    for (int c = 0; c <= SG_MAX_COLORS; c++)
        sg_put_format(&text, " (color c%d)", c);
    check_refusal(sg_buffer_text(&text), "limit of 64 colours");
    text.length = 0;
    sg_put_format(&text, "(scheme s%0*d (color a))", SG_MAX_NAME_BYTES, 0);
    check_refusal(sg_buffer_text(&text), "limit of 100 characters");
    text.length = 0;
    sg_put_format(&text, "(scheme s (doc \"%*d\") (color a))", SG_MAX_DOC_BYTES + 1, 0);
    check_refusal(sg_buffer_text(&text), "limit of 2000 bytes");
    sg_put_format(&text, "%*d", SG_MAX_SCHEME_BYTES, 0);
    check_refusal(sg_buffer_text(&text), "limit of 1 MB");
    sg_buffer_free(&text);
}

Test(dsl, defaults_spellings_and_order)
{
    subject *read = open_subject("(SCHEME Mine (Colour Up (CHLD down) (maxw ∞) (minw 1,540))\n"
                                 "(roots DOWN) (color down (minw 1_000)) ; comment\n"
                                 "(trees Planted) (doc \"a \\\"b\\\" \\\\ ; c\"))");
    const sg_scheme *scheme = &read->parsed.scheme;
    cr_assert_str_eq(scheme->name, "Mine");
    cr_assert_str_eq(scheme->doc, "a \"b\" \\ ; c");
    cr_assert(scheme->kind == SG_PLANTED && scheme->roots == SG_BIT(1));
    const sg_color *up = &scheme->colors[0];
    const sg_color *down = &scheme->colors[1];
    cr_assert_str_eq(up->name, "Up");
    cr_assert(up->minw == 1540 && up->maxw == SG_INF && sg_children_of(scheme, 0) == SG_BIT(1));
    cr_assert(down->maxw == 1000 && down->mintw == 1 && down->mindeg == 0 &&
              down->maxdeg == SG_INF);
    cr_assert(sg_children_of(scheme, 1) == 0 && down->role == SG_NO_ROLE);
    close_subject(read);
}
