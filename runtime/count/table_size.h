/* Refuses tables that would be too large, before they are allocated. */
#ifndef SG_COUNT_TABLE_SIZE_H
#define SG_COUNT_TABLE_SIZE_H

#include "scheme/rules.h"

/* No branch of a free tree weighs more than half. */
static inline int sg_top_cap(const sg_selection *selection, int n)
{
    return selection->kind == SG_FREE && !sg_has_components(selection) ? n / 2 : n;
}

/* For counts, or for ranks too. */
bool sg_check_table_size(const sg_selection *selection, int n, bool ranked, sg_error *error);

#endif
