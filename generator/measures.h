/* The measures that a command line puts into a scheme. */
#ifndef GENERATOR_MEASURES_H
#define GENERATOR_MEASURES_H

#include "install.h"

/* All zeros is empty. Free `measures` at the end. */
typedef struct {
    installation home;
    dsl_measures measures;
} measure_set;

/* Adds the value of -m: M, or NAME=EXPR. */
bool add_given_measure(measure_set *self, sg_scheme *scheme, const char *argument, sg_error *error);

/* Adds those that the arguments of the scheme's program name, each under its own spelling. */
bool add_asked_measures(measure_set *self, sg_scheme *scheme, int argc, char **argv,
                        sg_error *error);

#endif
