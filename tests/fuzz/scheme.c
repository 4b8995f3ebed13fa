/* A scheme that is accepted must also generate, and list as many trees as it counts. */
#include <stdlib.h>

#include "dsl.h"
#include "emit.h"
#include "fuzz.h"

enum { WEIGHT = 4, MOST_LISTED = 300 };

static int count_tree(const sg_tree *tree, void *count)
{
    (void)tree;
    ++*(unsigned long *)count;
    return 0;
}

static void exercise(const sg_scheme *scheme)
{
    sg_family *family = sg_open(scheme);
    mpz_t count;
    mpz_init(count);
    if (!family || sg_count(family, WEIGHT, count) != SG_OK)
        abort();
    unsigned long listed = 0;
    if (mpz_cmp_ui(count, MOST_LISTED) <= 0 &&
        (sg_enumerate(family, WEIGHT, NULL, NULL, count_tree, &listed) != SG_OK ||
         mpz_cmp_ui(count, listed) != 0))
        abort();
    if (mpz_sgn(count) > 0) {
        mpz_fdiv_q_ui(count, count, 2);
        require_round_trip(family, WEIGHT, count, SG_NEWICK);
    }
    mpz_clear(count);
    sg_close(family);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    dsl_scheme parsed;
    sg_error error;
    if (!dsl_parse(&parsed, "input", (const char *)data, size, &error))
        return 0;
    sg_buffer text = {0};
    emit_header(&text, &parsed.scheme);
    emit_source(&text, &parsed.scheme);
    sg_buffer_free(&text);
    exercise(&parsed.scheme);
    dsl_free(&parsed);
    return 0;
}
