/* Cuts input into objects: a line for a graph, for Newick all up to the next `;`, and for NEXUS the
 * Newick of each TREE command. */
#ifndef SG_READ_OBJECTS_H
#define SG_READ_OBJECTS_H

#include "read/read.h"

typedef struct {
    sg_line_reader *lines;
    const sg_scheme *scheme;
    bool by_lines, only_newick; /* the format is known */
    enum { SG_NO_NEXUS, SG_BETWEEN_BLOCKS, SG_IN_TREES, SG_IN_OTHER_BLOCK } nexus;
    sg_text unread; /* of the present line */
    sg_buffer newick;

    /* The object that was read last. Text past the limit on lines is cut, but stays past it. */
    sg_text text;
    uint64_t first_line, last_line;
} sg_object_reader;

/* Returns false at the end of the input, or when the line reader has failed. */
bool sg_next_object(sg_object_reader *reader);

#endif
