#include "read/read.h"

#include <stdlib.h>

#include "base/limits.h"
#include "read/complete.h"
#include "read/decompose.h"
#include "read/newick.h"
#include "read/six_bit.h"

sg_text sg_without_headers(sg_text text)
{
    static const char *const headers[] = {">>graph6<<", ">>sparse6<<", ">>digraph6<<"};
    text = sg_trimmed(text);
    for (size_t i = 0; i < sizeof headers / sizeof *headers;) {
        size_t length = strlen(headers[i]);
        bool found = text.length >= length && memcmp(text.start, headers[i], length) == 0;
        if (found)
            text = sg_trimmed((sg_text){text.start + length, text.length - length});
        i = found ? 0 : i + 1;
    }
    return text;
}

static bool holds(sg_text text, size_t from, char character)
{
    return memchr(text.start + from, character, text.length - from) != NULL;
}

/* Of the marks of Newick, only `[`, and `:` or `;` at the start, can be part of a graph. */
bool sg_looks_like_newick(const sg_scheme *scheme, sg_text line)
{
    if (line.length == 0 || sg_is_whole_graph6(line))
        return false;
    char first = line.start[0];
    if (first == '(' || first == '\'' || (first == ';' && line.length == 1) || holds(line, 1, ';'))
        return true;
    if (first == '[')
        return line.start[line.length - 1] == ']' || holds(line, 1, ' ') || line.length == 1;
    return holds(line, 1, ':') || holds(line, 1, '(') ||
           sg_color_named(scheme, line.start, line.length) >= 0;
}

bool sg_read_object(sg_tree *tree, const sg_selection *selection, sg_text text, sg_error *error)
{
    if (text.length > SG_MAX_LINE_BYTES)
        return SG_FAIL(error, SG_ERROR_LIMIT, "the object passes the limit of %d MB of text",
                       SG_MAX_LINE_BYTES >> 20);
    text = sg_without_headers(text);
    bool ok = false;
    if (sg_looks_like_newick(selection->scheme, text)) {
        ok = sg_parse_newick(tree, selection, text, error);
    } else {
        sg_graph graph;
        ok = sg_parse_graph(&graph, text, error) && sg_decompose(tree, selection, &graph, error);
        free(graph.adjacent);
    }
    return ok && sg_complete_tree(tree, NULL, error);
}
