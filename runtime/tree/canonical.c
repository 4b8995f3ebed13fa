#include "tree/canonical.h"

#include <stdlib.h>

#include "tree/order.h"

/* One component. Of a free tree with several centroids, `halves` are the subtrees that weigh half
 * of it. */
typedef struct {
    sg_knot *old_root, *first, *second;
    sg_knot *halves[2];
    int total, centroids;
} object;

typedef struct {
    const sg_tree *tree;
    sg_knot *knots;
    object *objects;
    int object_count;
    int *work;
} layout;

static void link_knots(layout *self)
{
    const sg_tree *tree = self->tree;
    for (int i = 0; i < tree->size; i++) {
        sg_knot *parent = tree->parents[i] >= 0 ? &self->knots[tree->parents[i]] : NULL;
        self->knots[i] = (sg_knot){.parent = parent,
                                   .color = &tree->scheme->colors[tree->colors[i]],
                                   .weight = tree->weights[i],
                                   .total = tree->weights[i],
                                   .joint = tree->joints[i],
                                   .index = parent ? parent->index : self->object_count,
                                   .above = true};
        if (!parent)
            self->objects[self->object_count++] =
                (object){&self->knots[i], &self->knots[i], NULL, {NULL, NULL}, 0, 1};
    }
    for (sg_knot *at = self->knots + tree->size - 1; at >= self->knots; at--)
        *(at->parent ? &at->parent->total : &self->objects[at->index].total) += at->total;
}

static void find_centroids(const layout *self)
{
    for (sg_knot *at = self->knots; at < self->knots + self->tree->size; at++) {
        object *whole = &self->objects[at->index];
        if (2 * at->total > whole->total)
            whole->first = at;
        else if (2 * at->total == whole->total)
            whole->halves[whole->centroids++ - 1] = at;
    }
    /* Two halves are siblings below the middle node, or are that node and its child. */
    for (object *whole = self->objects; whole < self->objects + self->object_count; whole++) {
        if (whole->centroids == 3)
            whole->first = whole->halves[1]->parent;
        else if (whole->centroids == 2)
            whole->second = whole->halves[0];
    }
}

/* Parts the halves, and turns round the path from the old root to the new one. */
static void hang(const object *whole, sg_kind kind)
{
    sg_joint turned = {0, 0, 0};
    if (whole->second) {
        whole->second->parent = NULL;
        turned.own = whole->second->joint.other;
    }
    whole->first->above = whole->second || kind == SG_PLANTED;
    sg_knot *below = NULL;
    for (sg_knot *at = whole->first; at;) {
        sg_knot *above = at->parent;
        sg_joint old = at->joint;
        at->parent = below;
        at->joint = (sg_joint){turned.own, turned.other, old.shape};
        at->on_path = true;
        turned = (sg_joint){old.other, old.own, 0};
        below = at;
        at = above;
    }
}

static void finish(const layout *self, sg_knot *at)
{
    at->entry = sg_entry_at((int)(at->color - self->tree->scheme->colors), at->joint.own);
    sg_finish_knot(at, self->work);
}

static void order_halves(object *whole)
{
    sg_knot *first = whole->first;
    sg_knot *second = whole->second;
    if (first->entry != second->entry ? first->entry > second->entry
                                      : sg_compare_knots(first, second) < 0) {
        whole->first = second;
        whole->second = first;
    }
}

static int compare_objects(const object *a, const object *b)
{
    if (a->total != b->total)
        return a->total - b->total;
    if (a->centroids != b->centroids)
        return a->centroids - b->centroids;
    if (a->centroids == 1 || a->first->entry != b->first->entry)
        return a->centroids == 1 ? sg_compare_knots(a->first, b->first)
                                 : a->first->entry - b->first->entry;
    if (a->second && a->second->entry != b->second->entry)
        return a->second->entry - b->second->entry;
    int order = a->second ? sg_compare_knots(a->first, b->first)
                          : sg_compare_knots(a->first->child, b->first->child);
    if (order != 0)
        return order;
    return a->second ? sg_compare_knots(a->second, b->second)
                     : sg_compare_knots(a->first->child->sibling, b->first->child->sibling);
}

static int greatest_first(const void *a, const void *b)
{
    return compare_objects(b, a);
}

static void append(sg_tree *canonical, sg_knot *top, int parent)
{
    for (sg_knot *at = top; at; at = sg_next_knot(at, top))
        at->index =
            sg_tree_plug(canonical, at == top ? parent : at->parent->index,
                         (int)(at->color - canonical->scheme->colors), at->weight, at->joint);
}

static void append_object(sg_tree *canonical, const object *whole)
{
    if (whole->second)
        whole->second->joint.other = whole->first->joint.own;
    whole->first->joint.own = whole->first->joint.other = 0;
    append(canonical, whole->first, -1);
    if (whole->second)
        append(canonical, whole->second, whole->first->index);
}

bool sg_canonicalize(sg_tree *canonical, const sg_tree *tree)
{
    sg_kind kind = tree->selection.kind;
    layout self = {.tree = tree};
    self.knots =
        sg_tree_work(tree, sizeof(sg_knot) + sizeof(object) + SG_INTS_PER_KNOT * sizeof(int));
    if (!self.knots || !sg_tree_reset(canonical, &tree->selection, tree->size))
        return false;
    self.objects = (object *)(self.knots + tree->size);
    self.work = (int *)(self.objects + tree->size);
    link_knots(&self);
    if (kind == SG_FREE)
        find_centroids(&self);
    object *end = self.objects + self.object_count;
    for (const object *whole = self.objects; whole < end; whole++)
        hang(whole, kind);
    for (int i = tree->size - 1; i >= 0; i--)
        if (!self.knots[i].on_path)
            finish(&self, &self.knots[i]);
    for (object *whole = self.objects; whole < end; whole++) {
        for (sg_knot *at = whole->old_root; at; at = at->parent)
            finish(&self, at);
        if (whole->second)
            order_halves(whole);
    }
    qsort(self.objects, (size_t)self.object_count, sizeof(object), greatest_first);
    for (const object *whole = self.objects; whole < end; whole++)
        append_object(canonical, whole);
    return true;
}
