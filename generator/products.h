/* The files that schemegen makes for a scheme. */
#ifndef GENERATOR_PRODUCTS_H
#define GENERATOR_PRODUCTS_H

#include <schemegen/scheme.h>

#include "base/error.h"

/* Writes NAME.c and NAME.h in the folder. */
bool write_sources(const sg_scheme *scheme, const char *folder, const char *name, bool quiet,
                   sg_error *error);

bool write_program(const sg_scheme *scheme, const char *path, bool quiet, sg_error *error);

#endif
