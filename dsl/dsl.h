/* From the text of a scheme file to a checked scheme. */
#ifndef DSL_DSL_H
#define DSL_DSL_H

#include <schemegen/scheme.h>

#include "base/buffer.h"
#include "base/limits.h"

/* A scheme on the generic engine, with the memory that it points into. Do not copy it. It needs
 * dsl_free only once it has been loaded. */
typedef struct {
    sg_scheme scheme;
    sg_color colors[SG_MAX_COLORS];
    sg_colors sets[SG_MAX_COLORS];
    sg_buffer shapes[SG_MAX_COLORS];
    char name[SG_MAX_NAME_BYTES + 1];
    char doc[SG_MAX_DOC_BYTES + 1];
    char color_names[SG_MAX_COLORS][2 * (SG_MAX_NAME_BYTES + 1)];
    bool names_roots;
} dsl_scheme;

void dsl_free(dsl_scheme *scheme);

/* An error of status SG_ERROR_INPUT or SG_ERROR_LIMIT starts with the path, and is ready to print.
 */
bool dsl_parse(dsl_scheme *result, const char *path, const char *bytes, size_t length,
               sg_error *error);
bool dsl_load(dsl_scheme *result, const char *path, sg_error *error);
/* Loads the scheme of this name from the folder of the installed ones. */
bool dsl_load_shelved(dsl_scheme *result, const char *folder, const char *name, sg_error *error);

#endif
