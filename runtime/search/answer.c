#include "search/answer.h"

#include <inttypes.h>
#include <stdlib.h>

void sg_put_label_value(sg_buffer *label, const sg_column *value, size_t lane)
{
    int count = sg_max(sg_degree(value, lane), 0) + 1;
    int64_t *cells = (int64_t *)sg_buffer_room(label, ((size_t)count + 1) * sizeof *cells);
    if (!cells)
        return;
    *cells++ = count;
    for (int row = 0; row < count; row++)
        cells[row] = sg_cell(value, row, lane);
    label->length += ((size_t)count + 1) * sizeof *cells;
}

sg_value sg_take_label_value(const int64_t **label, sg_type type)
{
    const int64_t *cells = *label + 1;
    int count = (int)**label;
    *label = cells + count;
    if (type == SG_POLYNOMIAL)
        return (sg_value){.type = type, .degree = count - 1, .coefficients = cells};
    return sg_value_of_key(*cells, type);
}

sg_value sg_value_of_key(int64_t key, sg_type type)
{
    return type == SG_REAL ? (sg_value){.type = type, .real = sg_real_of(sg_sortable(key))}
                           : (sg_value){.type = type, .integer = key};
}

static void put_integer(sg_buffer *out, int64_t value)
{
    if (value < 0)
        sg_put_char(out, '-');
    sg_put_number(out, value < 0 ? -(uint64_t)value : (uint64_t)value);
}

void sg_put_value(sg_buffer *out, sg_value value)
{
    if (value.type == SG_REAL)
        sg_put_format(out, "%.9f", value.real);
    else
        put_integer(out, value.type == SG_INTEGER ? value.integer : value.coefficients[0]);
    for (int k = 1; k <= value.degree; k++) {
        sg_put_char(out, ',');
        put_integer(out, value.coefficients[k]);
    }
}

mpz_ptr sg_count_for(sg_answer *answer, const void *label, size_t length, sg_error *error)
{
    const size_t bytes_per_count = 48;
    int before = answer->labels.count;
    int index = sg_buffer_room(&answer->counts, sizeof(mpz_t))
                    ? sg_index_add(&answer->labels, label, length)
                    : -1;
    if (index < 0) {
        (void)SG_FAIL_MEMORY(error);
        return NULL;
    }
    if (index < before)
        return sg_count_at(answer, index);
    answer->counts.length += sizeof(mpz_t);
    mpz_init(sg_count_at(answer, index));
    if ((sg_index_bytes(&answer->labels) + (size_t)index * bytes_per_count) >> 20 <
        SG_MAX_TALLY_MEGABYTES)
        return sg_count_at(answer, index);
    sg_set_error(error, SG_ERROR_LIMIT,
                 "the tally passes the limit of %d MB with %d different values; narrow it with "
                 "--where, or group them with quotient",
                 SG_MAX_TALLY_MEGABYTES, index);
    return NULL;
}

bool sg_absorb_answer(sg_answer *whole, sg_answer *part, sg_aim aim, sg_error *error)
{
    if (part->found)
        sg_offer(whole, aim, part->best);
    bool ok = true;
    for (int i = 0; ok && i < part->labels.count; i++) {
        size_t length = 0;
        const void *label = sg_index_key(&part->labels, i, &length);
        mpz_ptr count = sg_count_for(whole, label, length, error);
        ok = count != NULL;
        if (ok)
            mpz_add(count, count, sg_count_at(part, i));
    }
    sg_answer_free(part);
    return ok;
}

static int compare_labels(const void *left, const void *right, void *labels)
{
    size_t length = 0;
    const int64_t *a = sg_index_key(labels, *(const int *)left, &length);
    const int64_t *b = sg_index_key(labels, *(const int *)right, NULL);
    for (const int64_t *end = a + length / sizeof *a; a < end; a += *a + 1, b += *b + 1) {
        for (int64_t i = 1; i <= sg_least64(*a, *b); i++)
            if (a[i] != b[i])
                return a[i] < b[i] ? -1 : 1;
        if (*a != *b)
            return *a < *b ? -1 : 1;
    }
    return 0;
}

bool sg_each_label(const sg_answer *answer, sg_label_visitor *visit, void *context, sg_error *error)
{
    int count = answer->labels.count;
    int *order = malloc(((size_t)count + 1) * sizeof *order);
    if (!order)
        return SG_FAIL_MEMORY(error);
    for (int i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, (size_t)count, sizeof *order, compare_labels, (void *)&answer->labels);
    for (int i = 0; i < count; i++) {
        const int64_t *label = sg_index_key(&answer->labels, order[i], NULL);
        mpz_srcptr objects = sg_count_at(answer, order[i]);
        if (mpz_sgn(objects) != 0 && !visit(label, objects, context))
            break;
    }
    free(order);
    return true;
}

void sg_answer_free(sg_answer *answer)
{
    for (int i = 0; i < answer->labels.count; i++)
        mpz_clear(sg_count_at(answer, i));
    sg_index_free(&answer->labels);
    sg_buffer_free(&answer->counts);
    *answer = (sg_answer){0};
}
