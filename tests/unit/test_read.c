#include "support.h"

typedef struct {
    const char *scheme, *text, *expected;
} reading;

Test(read, newick_as_others_write_it)
{
    static const reading cases[] = {
        {"block", " ( RED : 1.0 ,\n'red':2e0 [a [nested] note;] ) \"yellow\":1.000000E+00 ; ",
         "((red:1)yellow:1)red:2;"},
        {"block", "[&R] ((:2):1):0.1e1;", "((red:1)yellow:1)red:2;"},
        {"block", "(red:1,red:1)yellow;", "(red:1,red:1)yellow:1;"},
        {"gray", "(,,);", "(gray:1,gray:1,gray:1)gray:1;"},
        {"gray", ":1;", "gray:1;"},
        {"gray", "(grey:0.5);", "(gray:1)gray:1;"},
        {"gray", "(:2,:2);", "(gray:1,gray:1)gray:1;"},
        {"phylo", "(a,b);", "(leaf:1)leaf:1;"},
        {"phylo", "((b,c))a;", "(leaf:1,leaf:1,leaf:1)inner:0;"},
        {"binary", "((a,b));", "(leaf:1,leaf:1)fork:0;"},
        {"phylo", "((,));", "(leaf:1,leaf:1,leaf:1)inner:0;"},
        {"positive", ":30e-1;", "green:3;"},
        {"weighted", "(:1,:1):0;", "(green:1,green:1)white:0;"},
        {"cograph", "((,),);", "((leaf:1,leaf:1)union:0,leaf:1)join:0;"},
        {"gray", ">>sparse6<<:An ", "(gray:1)gray:1;"},
        {"gray", "@", "gray:1;"},
        {"block", "~??Bw", "red:3;"},
        {"block", "~~?????Bw", "red:3;"},
    };
    mpz_t rank;
    mpz_init(rank);
    for (const reading *at = cases; at < cases + sizeof cases / sizeof *cases; at++) {
        subject *tested = open_subject(at->scheme);
        int n = 0;
        cr_assert_eq(sg_rank(tested->family, at->text, &n, rank), SG_OK, "%s: %s", at->text,
                     sg_message(tested->family));
        const char *canonical = text_of_rank(tested->family, n, rank, SG_NEWICK);
        cr_expect_str_eq(canonical, at->expected);
        close_subject(tested);
    }
    mpz_clear(rank);
}

Test(read, each_rejection_gives_its_reason)
{
    static const reading cases[] = {
        {"gray", "(gray,gray;", "expected ',' or ')'"},
        {"gray", "(gray)", "expected ';', but the text ends"},
        {"gray", "(gray));", "expected ';'"},
        {"gray", "(gray); x", "nothing after ';'"},
        {"gray", "(gray[;", "close a comment"},
        {"gray", "('gray);", "closing quote"},
        {"gray", "(gray)grey;", "unknown colour 'grey'; did you mean 'gray'?"},
        {"positive", "(gren:1)green:1;", "did you mean 'green'? and without its names"},
        {"gray", "[a] ;", "no object"},
        {"gray", "gray:1.5;", "whole number"},
        {"gray", "gray:-1;", "whole number"},
        {"gray", "gray:;", "whole number"},
        {"gray", "gray:1e;", "whole number"},
        {"gray", "gray:1.00000000000000000000001;", "whole number"},
        {"gray", "gray:2;", "cannot have weight 2"},
        {"positive", "green:4294967297;", "limit of 2000"},
        {"positive", "green:1e99999999999;", "limit of 2000"},
        {"positive", "(green:1)green;", "needs its weight"},
        {"alkane", "(,,,,);", "cannot have degree 5"},
        {"block", "(red:1)red:1;", "cannot have a child 'red'"},
        {"block", "(red:3)yellow:1;", "subtree of weight 1, below its mintw 2"},
        {"block", "((red:1)yellow:1)red:0;", "subtree of weight 0"},
        {"cograph", "(leaf,leaf)union;", "the root cannot be"},
        {"(scheme s (color a) (color b))", ":1;", "could be 'a' or 'b'"},
        {"gray", "?", "no vertices"},
        {"gray", ":?", "no vertices"},
        {"gray", "A?", "not connected"},
        {"gray", ":A", "not connected"},
        {"gray", "Bw", "not a tree"},
        {"block", "Cl", "a block is not a clique"},
        {"block", "C}", "a block is not a clique"},
        {"series-reduced", "Bg", "vertex 1 has degree 2"},
        {"weighted", "A_", "use Newick"},
        {"gray", "D?", "too short for graph6"},
        {"gray", "A_?", "too long for graph6"},
        {"gray", "A`", "padding"},
        {"gray", "~?", "inside its size field"},
        {"gray", "~~~~~~~~", "68719476735 vertices, past the limit of 2000"},
        {"gray", ":An~", "too long"},
        {"gray", ":~?@C_", "too short"},
        {"gray", ":AN", "a loop"},
        {"gray", ":Ab", "multiple edges"},
        {"gray", "&AG", "digraph6"},
        {"gray", ";An", "incremental sparse6"},
        {"gray", "0 1 2", "a line of numbers"},
        {"gray", "0 x", "not Newick, and not graph6"},
    };
    mpz_t rank;
    mpz_init(rank);
    for (const reading *at = cases; at < cases + sizeof cases / sizeof *cases; at++) {
        subject *tested = open_subject(at->scheme);
        int n = 0;
        cr_expect_neq(sg_rank(tested->family, at->text, &n, rank), SG_OK, "%s", at->text);
        cr_expect_not_null(strstr(sg_message(tested->family), at->expected), "%s: %s", at->text,
                           sg_message(tested->family));
        close_subject(tested);
    }
    mpz_clear(rank);
}
