/* Refuses tables that would be too large, before they are allocated. */
#ifndef SG_COUNT_TABLE_SIZE_H
#define SG_COUNT_TABLE_SIZE_H

#include <schemegen/scheme.h>

#include "base/error.h"

/* `top_cap` is that of the rank table, or 0 if none is needed. */
bool sg_check_table_size(const sg_scheme *scheme, int n, int top_cap, sg_error *error);

#endif
