/* Cuts input into objects: a line for a graph, for Newick all up to the next `;`, and for NEXUS the
 * Newick of each TREE command. */
#ifndef SG_READ_OBJECTS_H
#define SG_READ_OBJECTS_H

#include "read/read.h"

typedef struct {
    sg_line_reader *lines;
    const sg_scheme *scheme;
    bool by_lines, only_newick; /* the format is known */
    bool skips_values;          /* what follows a tab after a tree's `;` */
    enum { SG_NO_NEXUS, SG_BETWEEN_BLOCKS, SG_IN_TREES, SG_IN_OTHER_BLOCK } nexus;
    sg_text unread; /* of the present line */
    sg_buffer newick;

    /* The object that was read last. Text past the limit on lines is cut, but stays past it. */
    sg_text text;
    uint64_t first_line, last_line;
} sg_object_reader;

/* The format may be SG_ANY_FORMAT. The caller frees `newick`. */
static inline sg_object_reader sg_objects_in(sg_line_reader *lines, const sg_scheme *scheme,
                                             int format)
{
    return (sg_object_reader){.lines = lines,
                              .scheme = scheme,
                              .by_lines = format > SG_SPARSE6 && format != SG_NEWICK,
                              .only_newick = format == SG_NEWICK};
}

/* Returns false at the end of the input, or when the line reader has failed. */
bool sg_next_object(sg_object_reader *reader);

#endif
