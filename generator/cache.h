/* Runs a scheme's program from the user's cache, and builds it first if need be. */
#ifndef GENERATOR_CACHE_H
#define GENERATOR_CACHE_H

#include <schemegen/scheme.h>

#include "base/error.h"

/* Replaces this process, so it returns only after a failure. */
void run_cached(const sg_scheme *scheme, char **argv, sg_error *error);

#endif
