/* Turns one choice into items. */
#include "count/multiset.h"
#include "scheme/goals.h"
#include "walk/state.h"

/* Multiplying two lists out pays only if the product is run through a few times. */
enum { USES_WORTH_MERGING = 4 };

static sg_item *new_item(sg_frame *frame, sg_item_kind kind, sg_item *next)
{
    sg_item *item = &frame->items[frame->items_used++];
    item->kind = kind;
    item->next = next;
    return item;
}

static bool worth_merging(const sg_walker *walker, size_t count, const sg_item *next, uint64_t uses)
{
    if (!next || next->kind != SG_ITEM_LIST)
        return false;
    size_t product = count * next->list.count;
    return product <= (uses >= USES_WORTH_MERGING ? walker->tuning.merge_count : 1);
}

static void store(sg_walker *walker, sg_item *item, const sg_batch *batch)
{
    sg_builder_reset(&item->storage, walker->codec->stride);
    bool stored = item->storage.sink.take(&item->storage.sink, batch);
    item->list = stored ? sg_builder_list(&item->storage) : walker->unit;
    walker->failed |= !stored;
}

static void merge_with_next(sg_walker *walker, sg_item *item)
{
    const sg_item *next = item->next;
    store(walker, item, &(sg_batch){walker->unit.bytes, 0, item->list, next->list});
    item->first_entry = item->first_entry * next->list.count + next->first_entry;
    item->next = next->next;
}

sg_item *sg_push_list(sg_walker *walker, sg_frame *frame, sg_list list, mpz_srcptr rank,
                      sg_item *next, uint64_t uses)
{
    if (walker->codec->stride > 0 && list.count == 1) {
        sg_extend_head(walker, &list, 0);
        return next;
    }
    sg_item *item = new_item(frame, SG_ITEM_LIST, next);
    item->list = list;
    item->first_entry = walker->pass->seeking ? mpz_get_ui(rank) : 0;
    if (worth_merging(walker, list.count, next, uses))
        merge_with_next(walker, item);
    return item;
}

static sg_pen fresh_pen(sg_walker *walker)
{
    walker->after.length = 0;
    return (sg_pen){&walker->heads, &walker->after};
}

/* Pushes the text that a hook has left for after its part. */
static sg_item *push_after(sg_walker *walker, sg_frame *frame, sg_item *next, uint64_t uses)
{
    if (walker->after.length == 0 || !sg_buffer_room(&walker->after, SG_VECTOR))
        return next;
    bool merged = worth_merging(walker, 1, next, uses);
    sg_item *item = new_item(frame, SG_ITEM_LIST, merged ? next->next : next);
    item->first_entry = merged ? next->first_entry : 0;
    store(walker, item,
          &(sg_batch){walker->after.data, walker->after.length, walker->unit,
                      merged ? next->list : walker->unit});
    return item;
}

sg_item *sg_open_item(sg_frame *frame, sg_item_kind kind, sg_goal goal, sg_place place,
                      sg_item *next)
{
    sg_item *item = new_item(frame, kind, next);
    item->goal = goal;
    item->place = place;
    item->gate = (sg_gate){0, UINT64_MAX, NULL};
    item->partner = NULL;
    item->copies = 1;
    item->follows_member = false;
    return item;
}

sg_item *sg_expand_unlisted(sg_frame *frame, const sg_goal *goal, const sg_place *place,
                            sg_item *next)
{
    if (goal->kind != SG_GOAL_GROUPS)
        return sg_open_item(frame, SG_ITEM_GOAL, *goal, *place, next);
    sg_item *item =
        sg_open_item(frame, SG_ITEM_MEMBERS, sg_branches(goal->of, goal->weight), *place, next);
    item->copies = goal->most;
    return item;
}

static sg_item *push_unlisted(sg_walker *walker, sg_frame *frame, const sg_due *pushed,
                              sg_item *next)
{
    sg_item *item = sg_expand_unlisted(frame, &pushed->goal, &pushed->place, next);
    if (walker->pass->seeking)
        mpz_set(item->rank, pushed->rank);
    return item;
}

sg_item *sg_push_part(sg_walker *walker, sg_frame *frame, const sg_due *pushed, sg_item *next,
                      uint64_t uses)
{
    if (pushed->goal.weight == 0)
        return next;
    const sg_list *list = sg_list_of(walker, &pushed->goal, &pushed->place, pushed->size);
    return list ? sg_push_list(walker, frame, *list, pushed->rank, next, uses)
                : push_unlisted(walker, frame, pushed, next);
}

static sg_item *push_link(sg_walker *walker, sg_frame *frame, const sg_due *branch, sg_item *next)
{
    if (!walker->codec->link)
        return next;
    walker->codec->link(walker->codec, fresh_pen(walker), &branch->place, branch->goal.weight);
    return push_after(walker, frame, next, branch->size);
}

/* Encodes a node, and turns its place into that of its children. */
static sg_item *push_node(sg_walker *walker, sg_frame *frame, sg_node node, sg_due *children,
                          sg_item *next)
{
    const sg_codec *codec = walker->codec;
    sg_place at = children->place;
    const sg_color *color = &codec->scheme->colors[node.color];
    children->place = (sg_place){.start = at.start + node.own,
                                 .parent = at.start,
                                 .depth = at.depth + 1,
                                 .joined = sg_passes(color, 0, 0, 0, 0)};
    if (!codec->node)
        return next;
    codec->node(codec, fresh_pen(walker), &at, node);
    return push_after(walker, frame, next, children->size);
}

static sg_item *expand_root(sg_walker *walker, sg_frame *frame)
{
    sg_item *item = frame->item;
    const sg_choice *root = &frame->choice;
    int adopted = item->partner ? item->partner->goal.weight : 0;
    sg_due forests = {root->rest, item->place, root->rest_count, item->rank};
    const sg_scheme *scheme = walker->codec->scheme;
    bool arranged = root->rest.kind == SG_GOAL_ARRANGED;
    sg_node branch = {
        sg_owner(scheme, root->color), root->weight, item->goal.weight, {0, item->place.slot, 0}};
    if (arranged) {
        branch.joint.own = sg_own_slot(&frame->arrangement, scheme);
        branch.joint.shape = frame->arrangement.wiring.shape;
    }
    sg_node node = branch;
    node.total += adopted;
    node.joint.own = item->place.parent < 0 ? 0 : branch.joint.own;
    sg_item *chain = push_node(walker, frame, node, &forests, item->next);
    if (item->partner) {
        forests.place.later = adopted;
        item->partner->place.slot = branch.joint.own;
        item->partner->next = chain;
        chain = item->partner;
    }
    return arranged ? sg_push_pieces(walker, frame, branch, forests.place, chain)
                    : sg_push_part(walker, frame, &forests, chain, 1);
}

static sg_item *expand_heaviest(sg_walker *walker, sg_frame *frame)
{
    sg_item *item = frame->item;
    const sg_choice *heaviest = &frame->choice;
    int set = item->goal.of;
    sg_due group = {heaviest->copies == 1 ? sg_branches(set, heaviest->weight)
                                          : sg_groups(set, heaviest->weight, heaviest->copies),
                    item->place, 0, *frame->ranks};
    group.size = sg_goal_size(walker->table, &group.goal);
    group.place.later += heaviest->rest.weight;
    sg_due lighter = {heaviest->rest, item->place, heaviest->rest_count, item->rank};
    lighter.place.start += heaviest->copies * heaviest->weight;

    sg_item *chain = sg_push_part(walker, frame, &lighter, item->next, group.size);
    if (heaviest->copies == 1)
        chain = push_link(walker, frame, &group, chain);
    return sg_push_part(walker, frame, &group, chain, 1);
}

static void seek_choice(sg_walker *walker, sg_frame *frame)
{
    sg_item *item = frame->item;
    sg_choice *choice = &frame->choice;
    *choice = item->goal.kind == SG_GOAL_FORESTS
                  ? sg_locate_heaviest(&walker->locator, &item->goal, item->rank, *frame->ranks)
                  : sg_locate_root(&walker->locator, &item->goal, item->rank);
    if (choice->rest.kind == SG_GOAL_ARRANGED)
        sg_locate_arrangement(&frame->arrangement, walker->table, &choice->rest, item->rank,
                              *frame->ranks);
}

static bool next_choice(sg_walker *walker, sg_frame *frame)
{
    const sg_scheme *scheme = walker->codec->scheme;
    const sg_goal *goal = &frame->item->goal;
    sg_choice *choice = &frame->choice;
    if (frame->steps == 0)
        *choice = (sg_choice){.copies = 1};
    else if (goal->kind == SG_GOAL_FORESTS)
        choice->copies++;
    else if (choice->rest.kind == SG_GOAL_ARRANGED &&
             sg_next_arrangement(&frame->arrangement, walker->table))
        return true;
    else
        choice->weight++;
    const sg_engine *engine = sg_is_of_objects(scheme, goal) ? &sg_generic_engine : scheme->engine;
    if (!engine->choose(walker->table, goal, choice))
        return false;
    if (choice->rest.kind == SG_GOAL_ARRANGED)
        sg_first_arrangement(&frame->arrangement, walker->table, &choice->rest);
    return true;
}

static sg_item *expand_run(sg_walker *walker, sg_frame *frame, const sg_run *run, mpz_srcptr rank,
                           const sg_place *place, sg_item *next);

static bool expand_object(sg_walker *walker, sg_frame *frame, sg_item **chain)
{
    sg_item *item = frame->item;
    const sg_runs *runs = walker->table->counts->objects[item->goal.weight];
    bool seeking = walker->pass->seeking;
    int *index = &frame->choice.color;
    if (seeking)
        *index = (int)(sg_run_at(runs, item->rank) - runs->runs);
    else
        *index = frame->steps == 0 ? 0 : *index + 1;
    if (*index == runs->count)
        return false;
    const sg_run *run = &runs->runs[*index];
    *chain =
        expand_run(walker, frame, run, seeking ? item->rank : run->start, &item->place, item->next);
    return true;
}

bool sg_expand_goal(sg_walker *walker, sg_frame *frame, sg_item **chain)
{
    const sg_goal *goal = &frame->item->goal;
    bool forests = goal->kind == SG_GOAL_FORESTS;
    if (!forests && sg_is_of_objects(walker->codec->scheme, goal))
        return expand_object(walker, frame, chain);
    if (walker->pass->seeking)
        seek_choice(walker, frame);
    else if (!next_choice(walker, frame))
        return false;
    *chain = forests ? expand_heaviest(walker, frame) : expand_root(walker, frame);
    return true;
}

/* Ends the frame after `objects` of the goal that will stand before the chain. Each of them makes
 * the same number of arrivals at the first item that is not a list, or else at the output. */
static void stop_after(sg_walker *walker, sg_frame *frame, uint64_t objects, sg_item *chain)
{
    uint64_t skipped = 0;
    for (; chain && chain->kind == SG_ITEM_LIST; chain = chain->next) {
        objects = sg_clamped_product(objects, chain->list.count);
        if (walker->pass->seeking)
            skipped = skipped * chain->list.count + chain->first_entry;
    }
    sg_gate *gate = chain ? &chain->gate : &walker->pass->output;
    if (objects == UINT64_MAX || objects - skipped >= gate->limit - gate->passed)
        return;
    frame->held = gate;
    frame->held_limit = gate->limit;
    frame->held_owner = gate->owner;
    gate->limit = gate->passed + (objects - skipped);
    gate->owner = frame;
}

static void follow(sg_item *members, mpz_srcptr previous)
{
    members->follows_member = true;
    mpz_set(members->previous, previous);
    members->clamped_previous = sg_clamped(previous);
}

/* The number of values left for the first of the members, which starts at `member_rank`. */
static uint64_t start_member(sg_walker *walker, sg_item *members)
{
    if (!walker->pass->seeking) {
        mpz_set_ui(walker->member_rank, 0);
        return members->follows_member
                   ? sg_clamped_sum(members->clamped_previous, members->gate.passed)
                   : UINT64_MAX;
    }
    sg_multiset_pop(walker->member_rank, members->rank, members->copies);
    return members->follows_member
               ? sg_clamped_sum(sg_clamped_difference(members->previous, walker->member_rank), 1)
               : UINT64_MAX;
}

sg_item *sg_expand_members(sg_walker *walker, sg_frame *frame)
{
    sg_item *members = frame->item;
    int weight = members->goal.weight;
    sg_due member = {members->goal, members->place, sg_goal_size(walker->table, &members->goal),
                     walker->member_rank};
    member.place.later += (members->copies - 1) * weight;
    /* Building a list can reach this function again, so it comes before `member_rank` is set. */
    const sg_list *list = sg_list_of(walker, &member.goal, &member.place, member.size);
    uint64_t values = start_member(walker, members);

    sg_item *chain = members->next;
    if (members->copies > 1) {
        sg_due others = {sg_groups(members->goal.of, weight, members->copies - 1), members->place,
                         0, members->rank};
        others.place.start += weight;
        chain = push_unlisted(walker, frame, &others, chain);
        follow(chain, member.rank);
    }
    chain = push_link(walker, frame, &member, chain);
    if (list) {
        uint64_t end = sg_min64(list->count, sg_clamped_sum(mpz_get_ui(member.rank), values));
        return sg_push_list(walker, frame, sg_sublist(*list, 0, end), member.rank, chain, 1);
    }
    stop_after(walker, frame, values, chain);
    return push_unlisted(walker, frame, &member, chain);
}

static sg_item *expand_middle(sg_walker *walker, sg_frame *frame, const sg_run *run,
                              mpz_srcptr rank, const sg_place *place, sg_item *next)
{
    mpz_sub(*frame->ranks, rank, run->start);
    sg_due pair = {sg_groups(run->first.of, run->first.weight, 2), *place, sg_clamped(run->size),
                   *frame->ranks};
    sg_node middle = {run->color, 0, 2 * run->first.weight,
                      sg_middle_joint(walker->codec->scheme, run->color)};
    sg_item *chain = push_node(walker, frame, middle, &pair, next);
    return push_unlisted(walker, frame, &pair, chain);
}

static sg_item *expand_run(sg_walker *walker, sg_frame *frame, const sg_run *run, mpz_srcptr rank,
                           const sg_place *place, sg_item *next)
{
    if (run->kind == SG_RUN_MIDDLE)
        return expand_middle(walker, frame, run, rank, place, next);
    sg_item *first = sg_expand_unlisted(frame, &run->first, place, next);
    sg_place below_root = {
        .start = place->start + run->first.weight, .parent = place->start, .depth = 1};
    sg_item *second = sg_open_item(frame, SG_ITEM_MEMBERS, run->second, below_root, NULL);
    sg_run_split(run, rank, first->rank, second->rank);
    if (run->kind == SG_RUN_HALVES)
        first->partner = second;
    if (run->multiset)
        follow(second, first->rank);
    return first;
}

sg_item *sg_expand_whole(sg_walker *walker, sg_frame *frame, mpz_srcptr rank)
{
    sg_put_text(fresh_pen(walker).after, walker->codec->closing);
    sg_item *closing = push_after(walker, frame, NULL, 1);
    return expand_run(walker, frame, sg_run_at(walker->runs, rank), rank, &(sg_place){.parent = -1},
                      closing);
}
