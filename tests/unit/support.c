#include "support.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

static subject *open_source(const char *path, const char *text)
{
    subject *opened = calloc(1, sizeof *opened);
    if (!opened)
        abort();
    sg_error error;
    bool ok = text ? dsl_parse(&opened->parsed, path, text, strlen(text), &error)
                   : dsl_load(&opened->parsed, path, &error);
    cr_assert(ok, "%s", error.message);
    opened->family = sg_open(&opened->parsed.scheme);
    opened->name = opened->parsed.name;
    return opened;
}

subject *open_subject(const char *name_or_text)
{
    if (name_or_text[0] == '(')
        return open_source("text", name_or_text);
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.scm", SCHEMES, name_or_text);
    return open_source(path, NULL);
}

subject *open_random_subject(int index)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%d.scm", RANDOM_SCHEMES, index);
    subject *opened = open_source(path, NULL);
    if (index % 5 == 4)
        sg_select_components(opened->family, 1 + index % 3, index % 2 ? SG_ANY_NUMBER : 3);
    return opened;
}

void close_subject(subject *opened)
{
    sg_close(opened->family);
    dsl_free(&opened->parsed);
    free(opened);
}

void for_each_shipped_family(void (*check)(subject *))
{
    glob_t files;
    cr_assert_eq(glob(SCHEMES "/*.scm", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        subject *opened = open_source(files.gl_pathv[i], NULL);
        for (int kind = 0; kind < SG_KIND_COUNT; kind++)
            if (sg_select(opened->family, (sg_kind)kind, 0) == SG_OK)
                check(opened);
        sg_select(opened->family, opened->parsed.scheme.kind, 0);
        sg_select_components(opened->family, 1, SG_ANY_NUMBER);
        check(opened);
        close_subject(opened);
    }
    globfree(&files);
}

int prepare_ranks_near(sg_family *family, int n)
{
    while (!sg_can_rank(family, n))
        n--;
    cr_assert(sg_prepare_ranks(family, n));
    return n;
}

uint64_t count_of(sg_family *family, int n)
{
    if (!sg_prepare_counts(family, n))
        cr_assert_fail("%s", sg_message(family));
    return sg_clamped(family->runs->total);
}

const char *text_of_rank(sg_family *family, int n, mpz_srcptr rank, sg_format format)
{
    const sg_tree *tree = NULL;
    const char *text = "";
    if (sg_unrank(family, n, rank, &tree) != SG_OK || sg_tree_text(tree, format, &text) != SG_OK)
        cr_assert_fail("%s", sg_message(family));
    return text;
}
