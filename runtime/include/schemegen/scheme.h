/* A checked scheme: plain constant data that the parser fills in and the generator prints.
 * For generated code; programs use schemegen.h. */
#ifndef SCHEMEGEN_SCHEME_H
#define SCHEMEGEN_SCHEME_H

#include <schemegen/schemegen.h>

enum { SG_INF = 1 << 29, SG_MAX_COLORS = 64 };

/* A set of colours, one bit for each. */
typedef uint64_t sg_colors;
#define SG_BIT(color) ((sg_colors)1 << (color))

typedef enum { SG_NO_ROLE, SG_AS_VERTEX, SG_AS_BLOCK, SG_AS_JOIN, SG_AS_UNION } sg_role;

typedef struct {
    const char *name;
    int minw, maxw, mintw, mindeg, maxdeg;
    int chld; /* an index into the scheme's sets */
    sg_role role;
} sg_color;

typedef struct sg_engine sg_engine;
typedef struct sg_measure sg_measure;

struct sg_scheme {
    const char *name;
    const char *doc;
    sg_kind kind;
    sg_colors roots;
    int color_count;
    const sg_color *colors;
    int set_count;
    const sg_colors *sets; /* the distinct `chld` sets */
    const sg_engine *engine;
    int measure_count;
    const sg_measure *const *measures;
};

#endif
