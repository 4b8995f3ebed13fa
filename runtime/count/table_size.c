#include "count/table_size.h"

#include "base/limits.h"
#include "count/counts.h"

enum { TRIAL_WEIGHT = 24, BYTES_AROUND_DIGITS = 40 };

/* Counts grow exponentially, so a small trial tells their width. Negative without memory. */
static double bits_per_weight(const sg_scheme *scheme)
{
    sg_counts *trial = sg_counts_new(scheme, TRIAL_WEIGHT);
    if (!trial)
        return -1;
    size_t bits = 0;
    for (int set = 0; set < scheme->set_count; set++)
        for (int weight = 1; weight <= TRIAL_WEIGHT; weight++)
            bits = sg_max64(bits, mpz_sizeinbase(sg_branch_count(trial, set, weight), 2));
    sg_counts_free(trial);
    const double polynomial_factor_bits = 8;
    return ((double)bits + polynomial_factor_bits) / TRIAL_WEIGHT;
}

bool sg_check_table_size(const sg_scheme *scheme, int n, int top_cap, sg_error *error)
{
    if (n <= 2 * TRIAL_WEIGHT)
        return true;
    double growth = bits_per_weight(scheme);
    if (growth < 0)
        return SG_FAIL_MEMORY(error);
    double rows = 0;
    for (int set = 0; set < scheme->set_count; set++)
        rows += sg_rows_for(scheme, set, n).count;
    double lines = rows + scheme->color_count + 3.0 * scheme->set_count;
    double cells = lines * n + rows * top_cap * (n - top_cap / 2.0);
    double mean_bytes = BYTES_AROUND_DIGITS + 0.6 * n * growth / CHAR_BIT;
    double megabytes = cells * mean_bytes / (1 << 20);
    if (megabytes > SG_MAX_TABLE_MEGABYTES)
        return SG_FAIL(error, SG_ERROR_LIMIT,
                       "the tables for n = %d would take about %.0f MB, past the limit of %d MB; "
                       "they grow with n, with the colours and with finite degree bounds",
                       n, megabytes, SG_MAX_TABLE_MEGABYTES);
    return true;
}
