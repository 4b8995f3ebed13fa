/* From the text of one object to a valid tree of a family. Parents come before their children. */
#ifndef SG_READ_READ_H
#define SG_READ_READ_H

#include "read/lines.h"
#include "tree/tree.h"

/* What an object is read as. */
typedef struct {
    const sg_scheme *scheme;
    sg_kind kind;
    sg_colors roots;
} sg_selection;

/* A colour or a weight that the input leaves out. */
enum { SG_UNKNOWN = -1 };

#define SG_REJECT(error, ...) SG_FAIL(error, SG_ERROR_INPUT, __VA_ARGS__)

/* Newick, graph6 or sparse6. */
bool sg_read_object(sg_tree *tree, const sg_selection *selection, sg_text text, sg_error *error);

/* The text without blanks around it and without headers such as >>graph6<<. */
sg_text sg_without_headers(sg_text text);
/* Tells the formats apart by the first line of an object. */
bool sg_looks_like_newick(const sg_scheme *scheme, sg_text line);

/* The steps of sg_read_object. */

bool sg_parse_newick(sg_tree *tree, const sg_scheme *scheme, sg_text text, sg_error *error);

typedef struct {
    int vertices;
    size_t edges;
    bool *adjacent; /* a square matrix */
} sg_graph;

static inline bool sg_adjacent(const sg_graph *graph, int u, int v)
{
    return graph->adjacent[(size_t)u * (size_t)graph->vertices + (size_t)v];
}

/* The caller frees `adjacent`, after a failure too. */
bool sg_parse_graph(sg_graph *graph, sg_text line, sg_error *error);
/* Has the line just the length that its size field calls for? */
bool sg_is_whole_graph6(sg_text line);

bool sg_decompose(sg_tree *tree, const sg_selection *selection, const sg_graph *graph,
                  sg_error *error);

/* Fills in what is unknown where the scheme leaves one choice, and checks every clause. */
bool sg_complete_tree(sg_tree *tree, const sg_selection *selection, sg_error *error);

#endif
