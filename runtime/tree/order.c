#include "tree/order.h"

#include <string.h>

/* Named ports come first. */
static int port_key(const sg_knot *child)
{
    return sg_is_named_port(child->joint.other) ? child->joint.other : SG_FIRST_PLACE;
}

/* Moves past the children at one port, and gives their weight. */
static int take_port(const sg_knot **child, int key)
{
    int weight = 0;
    for (; *child && port_key(*child) == key; *child = (*child)->sibling)
        weight += (*child)->total;
    return weight;
}

static int compare_splits(const sg_knot *a, const sg_knot *b)
{
    int order = 0;
    while (order == 0 && a && b) {
        int key = sg_min(port_key(a), port_key(b));
        order = take_port(&a, key) - take_port(&b, key);
    }
    return order;
}

static int compare_wirings(const sg_knot *a, const sg_knot *b)
{
    for (const sg_knot *x = a->child, *y = b->child; x && y; x = x->sibling, y = y->sibling)
        if (x->total != y->total || x->copies != y->copies)
            return x->total != y->total ? x->total - y->total : x->copies - y->copies;
    if (a->joint.shape != b->joint.shape)
        return a->joint.shape - b->joint.shape;
    if (a->joint.own != b->joint.own)
        return a->joint.own - b->joint.own;
    for (const sg_knot *x = a->child, *y = b->child; x && y; x = x->sibling, y = y->sibling)
        if (x->joint.other != y->joint.other)
            return x->joint.other - y->joint.other;
    return 0;
}

/* Preorder meets the choices in the order in which they decide a rank, and equal choices so far
 * mean equal shapes so far. */
int sg_compare_knots(sg_knot *a, sg_knot *b)
{
    const sg_knot *a_top = a;
    const sg_knot *b_top = b;
    for (; a && b; a = sg_next_knot(a, a_top), b = sg_next_knot(b, b_top)) {
        if (a->total != b->total)
            return a->total - b->total;
        if (a != a_top && a->group != b->group)
            return a->group - b->group;
        if (a->entry != b->entry)
            return a->entry - b->entry;
        if (a->weight != b->weight)
            return a->weight - b->weight;
        int order = a->color->port_count > 0 ? compare_splits(a->child, b->child)
                    : sg_has_shape(a->color) ? compare_wirings(a, b)
                                             : 0;
        if (order != 0)
            return order;
    }
    return 0;
}

static bool comes_first(sg_knot *a, sg_knot *b)
{
    return port_key(a) != port_key(b) ? port_key(a) < port_key(b) : sg_compare_knots(a, b) >= 0;
}

/* Sorts the first `count` siblings of *list, and moves *list past them. */
static sg_knot *sort_siblings(sg_knot **list, int count)
{
    if (count == 1) {
        sg_knot *only = *list;
        *list = only->sibling;
        only->sibling = NULL;
        return only;
    }
    sg_knot *a = sort_siblings(list, count / 2);
    sg_knot *b = sort_siblings(list, count - count / 2);
    sg_knot *merged = NULL;
    sg_knot **end = &merged;
    while (a && b) {
        sg_knot **first = comes_first(a, b) ? &a : &b;
        *end = *first;
        end = &(*first)->sibling;
        *first = *end;
    }
    *end = a ? a : b;
    return merged;
}

static void mark_groups(sg_knot *first)
{
    while (first) {
        int size = 0;
        for (const sg_knot *at = first;
             at && at->total == first->total && port_key(at) == port_key(first); at = at->sibling)
            size++;
        for (; size > 0; first = first->sibling)
            first->group = size--;
    }
}

/* Gives each place the position at which its class begins among the neighbours. */
static void mark_classes(const sg_knot *at, int *class_at, int size)
{
    memset(class_at, 0, (size_t)size * sizeof *class_at);
    int position = at->above;
    for (sg_knot *first = at->child; first;) {
        int copies = 1;
        for (sg_knot *next = first->sibling; next && sg_compare_knots(first, next) == 0;
             next = next->sibling)
            copies++;
        for (int left = copies; left > 0; first = first->sibling) {
            first->copies = left--;
            if (size > 2)
                class_at[first->joint.other - SG_FIRST_PLACE] = position;
        }
        position += copies;
    }
}

static void rewire(sg_knot *at, int size, int *work)
{
    int *class_at = work;
    int *taken = class_at + size;
    int *places = taken + size;
    int *least = places + size;
    size_t bytes = (size_t)size * sizeof *work;
    mark_classes(at, class_at, size);
    sg_group group = sg_group_of(at->color, at->joint.shape, size);
    for (int element = 0; element < group.order; element++) {
        memset(taken, 0, bytes);
        for (int place = size - 1; place >= 0; place--) {
            int first = class_at[sg_image(&group, element, place)];
            places[first + taken[first]++] = place;
        }
        int same = 0;
        while (element > 0 && same < size - 1 && places[same] == least[same])
            same++;
        if (element == 0 || places[same] < least[same])
            memcpy(least, places, bytes);
    }
    at->joint.own = at->above ? sg_slot_of_place(size, *least++) : 0;
    for (sg_knot *child = at->child; child; child = child->sibling)
        child->joint.other = sg_slot_of_place(size, *least++);
}

void sg_finish_knot(sg_knot *at, int *work)
{
    int count = 0;
    at->total = at->weight;
    for (const sg_knot *child = at->child; child; child = child->sibling, count++)
        at->total += child->total;
    if (count > 0) {
        sg_knot *children = at->child;
        at->child = sort_siblings(&children, count);
        mark_groups(at->child);
    }
    if (sg_has_shape(at->color))
        rewire(at, count + at->above, work);
    if (at->parent) {
        at->sibling = at->parent->child;
        at->parent->child = at;
    }
}
