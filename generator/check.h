/* `schemegen check`: the mistakes that a valid scheme can still hold. */
#ifndef GENERATOR_CHECK_H
#define GENERATOR_CHECK_H

#include "dsl.h"

enum { MOST_CHECKED_WEIGHT = 60, MOST_CHECKED_TREES = 5000000 };

/* With `unrooted`, the graphs of rooted trees are compared too, without their roots. */
bool check_scheme(const dsl_scheme *loaded, int upto, bool unrooted, sg_error *error);

/* Evaluates each tree of weight n from every root and in random orders, and fails, naming it, if
 * two results differ. */
bool check_measure(sg_family *family, const char *name, int n, sg_error *error);

/* Fails, naming both, if two trees of weight n give isomorphic graphs. There are `count` trees. */
bool check_distinct_graphs(sg_family *family, int n, size_t count, sg_error *error);

#endif
