/* A *want* is a recipe with the set of its states that can still lead to a hit. Wants follow the
 * recipes, less every choice that has no such state. NULL is a want that nothing meets. */
#ifndef SG_SEARCH_WANTS_H
#define SG_SEARCH_WANTS_H

#include "search/merge.h"

typedef struct sg_want sg_want;
struct sg_want {
    sg_recipe *recipe;
    const sg_want
        *wanted;        /* the one that holds its states: itself, or the goal that it is part of */
    int *states, count; /* ascending */
    double size;        /* at most this many parts meet it */
    bool opened;
    sg_want *first,
        *second;       /* as in its recipe; of one with states, `second` is what it stands for */
    sg_want **seconds; /* of a product: for each state of `first`, once it is asked for */

    /* Once a small one is listed: its parts in order, and their nodes. */
    bool listed;
    sg_buffer entries, nodes;
    size_t cursor;

    sg_want *older;
};

typedef struct {
    sg_merger merger;
    sg_index index;
    sg_buffer by_index, key;
    sg_want *newest;
    size_t bytes;
    bool failed; /* and the error is filled in */
} sg_wants;

/* The want for the hits of a question. */
sg_want *sg_want_hits(sg_wants *self, const sg_question *question);
/* What a want with states of its own stands for. Its recipe is no single node. */
sg_want *sg_open_want(sg_wants *self, sg_want *goal);
/* What must follow a first part of this state in a product. */
sg_want *sg_want_after(sg_wants *self, sg_want *product, int state);

/* Keeps the merger. */
void sg_forget_wants(sg_wants *self);

#endif
