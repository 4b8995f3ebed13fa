/* Cuts input into objects: a line for a graph, and for Newick all up to the next `;`. */
#ifndef SG_READ_OBJECTS_H
#define SG_READ_OBJECTS_H

#include "read/read.h"

typedef struct {
    sg_line_reader *lines;
    const sg_scheme *scheme;
    sg_text unread; /* of the present line */
    sg_buffer newick;

    /* The object that was read last. Text past the limit on lines is cut, but stays past it. */
    sg_text text;
    uint64_t first_line, last_line;
} sg_object_reader;

/* Returns false at the end of the input, or when the line reader has failed. */
bool sg_next_object(sg_object_reader *reader);

#endif
