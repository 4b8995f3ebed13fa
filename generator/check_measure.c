/* A measure must not depend on the root of a free tree, or on the order and grouping of operands.
 */
#include "check.h"
#include "family/family.h"
#include "system/arguments.h"
#include "tree/reroot.h"
#include "write/write.h"

enum { ORDERS = 6 };

typedef struct {
    sg_family *family;
    sg_question question;
    sg_gauge gauge;
    sg_random random;
    sg_tree turned;
    sg_buffer expected;
    sg_error *error;
    bool failed;
} checker;

static void describe(sg_buffer *out, const checker *self, const sg_tree *tree,
                     const sg_buffer *label)
{
    const int64_t *cells = (const int64_t *)label->data;
    sg_put_text(out, "\n  ");
    sg_put_value(out, sg_take_label_value(&cells, sg_key_type(&self->question, 0)));
    sg_put_text(out, " for ");
    sg_write_tree(out, tree, SG_NEWICK);
}

static bool agrees(checker *self, const sg_tree *tree, const sg_tree *turned, bool shuffled)
{
    const sg_buffer *label = &self->gauge.label;
    bool hit = false;
    self->gauge.shuffle = shuffled ? &self->random : NULL;
    if (!sg_gauge_tree(&self->gauge, &self->question, turned, &hit))
        return false;
    if (self->expected.length == 0)
        sg_put_bytes(&self->expected, label->data, label->length);
    if (self->expected.failed)
        return SG_FAIL_MEMORY(self->error);
    if (label->length == self->expected.length &&
        memcmp(label->data, self->expected.data, label->length) == 0)
        return true;
    sg_buffer both = {0};
    describe(&both, self, tree, &self->expected);
    describe(&both, self, turned, label);
    sg_set_error(self->error, SG_ERROR_MEASURE, "the measure '%s' depends on %s%s",
                 self->question.measures[0]->name,
                 shuffled ? "the order or the grouping of the operands of a union or a join"
                          : "the root of a free tree",
                 sg_buffer_text(&both));
    sg_buffer_free(&both);
    return false;
}

static int check_tree(const sg_tree *tree, void *context)
{
    checker *self = context;
    int roots = self->family->selection.kind == SG_FREE ? tree->size : 1;
    self->expected.length = 0;
    for (int root = 0; !self->failed && root < roots; root++) {
        self->failed = !sg_reroot(&self->turned, tree, root) && !SG_FAIL_MEMORY(self->error);
        for (int order = 0; !self->failed && order < ORDERS; order++)
            self->failed = !agrees(self, tree, &self->turned, order > 0);
    }
    return self->failed;
}

bool check_measure(sg_family *family, const char *name, int n, sg_error *error)
{
    checker self = {.family = family, .random = sg_random_stream(0, 0), .error = error};
    bool ok = sg_ask_key(&self.question, &family->selection, name, error) &&
              sg_gauge_init(&self.gauge, &self.question, &family->selection, n, error) &&
              (sg_enumerate(family, n, NULL, NULL, check_tree, &self) == SG_OK ||
               SG_FAIL(error, family->error.status, "%s", sg_message(family))) &&
              !self.failed;
    sg_gauge_free(&self.gauge);
    sg_tree_free(&self.turned);
    sg_buffer_free(&self.expected);
    return ok;
}
