/* Finds what was installed beside this program. A build tree has the same layout. */
#ifndef GENERATOR_INSTALL_H
#define GENERATOR_INSTALL_H

#include <limits.h>

#include "dsl.h"

typedef struct {
    char text[PATH_MAX];
} path_name;

bool make_path(path_name *path, sg_error *error, const char *format, ...) SG_PRINTF(3, 4);

typedef struct {
    path_name headers, library, schemes;
} installation;

bool find_installation(installation *found, sg_error *error);

/* Loads a file, or an installed scheme by its name. */
bool load_scheme(dsl_scheme *result, const char *argument, sg_error *error);

/* Prints each installed scheme with its doc. */
bool list_schemes(sg_error *error);

#endif
