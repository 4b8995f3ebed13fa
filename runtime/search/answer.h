/* What a survey of a class has found: how often each value occurs, or the extreme one.
 *
 * A *label* holds the values of a question's keys in turn, each as a count of cells and the cells.
 */
#ifndef SG_SEARCH_ANSWER_H
#define SG_SEARCH_ANSWER_H

#include "base/index.h"
#include "generic/column.h"
#include "search/question.h"

/* All zeros is an empty answer. */
typedef struct {
    sg_index labels;
    sg_buffer counts; /* a big integer for each */
    bool found;
    int64_t best;
} sg_answer;

void sg_put_label_value(sg_buffer *label, const sg_column *value, size_t lane);
/* Gives the value at the start of a label, and moves past it. */
sg_value sg_take_label_value(const int64_t **label, sg_type type);
sg_value sg_value_of_key(int64_t key, sg_type type);
void sg_put_value(sg_buffer *out, sg_value value);

static inline void sg_offer(sg_answer *answer, sg_aim aim, int64_t key)
{
    if (!answer->found || sg_is_better(aim, key, answer->best))
        answer->best = key;
    answer->found = true;
}

static inline mpz_ptr sg_count_at(const sg_answer *answer, int index)
{
    return (mpz_ptr)answer->counts.data + index;
}

/* The count for a label, to add to; NULL after a failure. */
mpz_ptr sg_count_for(sg_answer *answer, const void *label, size_t length, sg_error *error);
/* Moves all of `part` to `whole`. */
bool sg_absorb_answer(sg_answer *whole, sg_answer *part, sg_aim aim, sg_error *error);

/* Visits the labels whose count is not 0, ascending, until the visitor returns false. */
typedef bool sg_label_visitor(const int64_t *label, mpz_srcptr count, void *context);
bool sg_each_label(const sg_answer *answer, sg_label_visitor *visit, void *context,
                   sg_error *error);

void sg_answer_free(sg_answer *answer);

#endif
