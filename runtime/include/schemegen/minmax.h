/* Generated code and the runtime both use these, and nothing is below them. */
#ifndef SCHEMEGEN_MINMAX_H
#define SCHEMEGEN_MINMAX_H

static inline int sg_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int sg_max(int a, int b)
{
    return a > b ? a : b;
}

#endif
