#include "generic/column.h"

static double arithmetic(sg_real_function *maths, sg_op op, double x, double y)
{
    switch (op) {
    case SG_OP_ADD:
        return x + y;
    case SG_OP_SUBTRACT:
        return x - y;
    case SG_OP_MULTIPLY:
        return x * y;
    case SG_OP_DIVIDE:
        return x / y;
    case SG_OP_MIN:
        return sg_least_real(x, y);
    case SG_OP_MAX:
        return sg_most_real(x, y);
    case SG_OP_ABS:
        return sg_abs_real(x);
    default:
        return maths(op, x, y);
    }
}

/* Reals are compared as they print. */
static bool compare(sg_op op, double x, double y)
{
    int64_t a = sg_real_key(x);
    int64_t b = sg_real_key(y);
    if (op == SG_OP_LESS || op == SG_OP_AT_MOST)
        return op == SG_OP_LESS ? a < b : a <= b;
    return (a == b) == (op == SG_OP_EQUAL);
}

sg_column sg_real_op(sg_lanes *lanes, sg_real_function *maths, sg_op op, sg_column a, sg_column b)
{
    sg_column result;
    int64_t *out = sg_new_column(lanes, &result, 1, a.uniform && b.uniform);
    bool is_test = op >= SG_OP_EQUAL && op <= SG_OP_AT_MOST;
    for (size_t i = 0; out && i < sg_width(lanes, &result); i++) {
        double x = sg_real_of(sg_cell(&a, 0, i));
        double y = sg_real_of(sg_cell(&b, 0, i));
        bool finite = true;
        if (is_test)
            out[i] = compare(op, x, y);
        else if (op == SG_OP_TO_REAL)
            out[i] = sg_bits_of((double)sg_cell(&a, 0, i));
        else
            out[i] = sg_bits_of(sg_finite(arithmetic(maths, op, x, y), &finite));
        if (!finite && sg_is_active(lanes, &result, i))
            lanes->fault =
                op == SG_OP_DIVIDE && y == 0 ? SG_DIVISION_BY_ZERO : "a real is not finite";
    }
    if (is_test)
        result.range = (sg_range){0, 1};
    return result;
}

sg_column sg_real_keys(sg_lanes *lanes, sg_column reals)
{
    sg_column result;
    int64_t *out = sg_new_column(lanes, &result, 1, reals.uniform);
    for (size_t i = 0, width = sg_width(lanes, &result); out && i < width; i++)
        out[i] = sg_real_key(sg_real_of(reals.cells[i]));
    return result;
}
