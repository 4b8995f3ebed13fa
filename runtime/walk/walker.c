/* Runs a chain of items as nested loops, on a stack of frames in the heap. The last two lists of
 * a chain are never looped over here: they go to the sink as one batch. */
#include <stdlib.h>

#include "walk/state.h"

/* A cache that fills before its entries have served this many lines each is being thrashed. */
enum { LINES_WORTH_AN_ENTRY = 8 };

sg_tuning sg_default_tuning(void)
{
    return (sg_tuning){.cache_bytes = 48 << 20, .list_bytes = 512 << 10, .merge_count = 1024};
}

static void init_frame(sg_frame *frame)
{
    for (int i = 0; i < SG_ITEMS_PER_FRAME; i++)
        mpz_inits(frame->items[i].rank, frame->items[i].previous, NULL);
}

static void clear_frame(sg_frame *frame)
{
    for (int i = 0; i < SG_ITEMS_PER_FRAME; i++) {
        mpz_clears(frame->items[i].rank, frame->items[i].previous, NULL);
        sg_builder_free(&frame->items[i].storage);
    }
}

sg_walker *sg_walker_new(const sg_rank_table *table, const sg_runs *runs, const sg_codec *codec,
                         const sg_tuning *tuning)
{
    static const uint32_t empty_text[2] = {0, 0};
    sg_walker *walker = calloc(1, sizeof *walker);
    if (!walker)
        return NULL;
    walker->table = table;
    walker->runs = runs;
    walker->codec = codec;
    walker->tuning = *tuning;
    if (tuning->cache_bytes == 0)
        walker->tuning.list_bytes = 0;
    walker->top = &walker->ground;
    walker->unit = (sg_list){calloc(1, codec->stride + SG_VECTOR),
                             codec->stride > 0 ? NULL : empty_text, 1, codec->stride};
    init_frame(&walker->ground);
    sg_locator_init(&walker->locator, table);
    mpz_inits(walker->group_rank, walker->member_rank, NULL);
    if (!sg_cache_init(&walker->cache, tuning->cache_bytes) || !walker->unit.bytes) {
        sg_walker_free(walker);
        return NULL;
    }
    return walker;
}

void sg_walker_free(sg_walker *walker)
{
    if (!walker)
        return;
    for (sg_frame *frame = walker->ground.above; frame;) {
        sg_frame *above = frame->above;
        clear_frame(frame);
        free(frame);
        frame = above;
    }
    clear_frame(&walker->ground);
    for (int i = 0; i < SG_DEEPEST_NESTING; i++)
        sg_builder_free(&walker->builders[i]);
    mpz_clears(walker->group_rank, walker->member_rank, NULL);
    sg_locator_free(&walker->locator);
    sg_cache_free(&walker->cache);
    sg_buffer_free(&walker->heads);
    sg_buffer_free(&walker->after);
    free((char *)walker->unit.bytes);
    free(walker);
}

static bool has_failed(const sg_walker *walker)
{
    return walker->failed || walker->heads.failed || walker->after.failed;
}

static sg_frame *push_frame(sg_walker *walker, sg_item *item)
{
    sg_frame *frame = walker->top->above;
    if (!frame) {
        frame = calloc(1, sizeof *frame);
        if (!frame) {
            walker->failed = true;
            return NULL;
        }
        init_frame(frame);
        frame->below = walker->top;
        walker->top->above = frame;
    }
    frame->item = item;
    frame->head_length = walker->heads.length;
    frame->steps = 0;
    frame->items_used = 0;
    frame->held = NULL;
    walker->top = frame;
    return frame;
}

static void pop_frame(sg_walker *walker)
{
    sg_frame *frame = walker->top;
    if (frame->held) {
        frame->held->limit = frame->held_limit;
        frame->held->owner = frame->held_owner;
    }
    walker->top = frame->below;
}

static void unwind(sg_walker *walker, const sg_gate *gate)
{
    const sg_frame *goal = gate->owner ? gate->owner->below : walker->pass->floor;
    while (walker->top != goal)
        pop_frame(walker);
}

/* Goes back to the line as it was before the frame's last step. */
static bool rewind_head(sg_walker *walker, const sg_frame *frame)
{
    size_t stride = walker->codec->stride;
    walker->heads.length = frame->head_length;
    char *room = sg_buffer_room(&walker->heads, stride);
    if (room && stride > 0) {
        sg_or_masks(room, room - stride, room - stride, stride);
        walker->heads.length += stride;
    }
    return room != NULL;
}

/* Takes the frame's next step, and gives the chain that follows. Returns false after the last. */
static bool step(sg_walker *walker, sg_frame *frame, sg_item **chain)
{
    sg_item *item = frame->item;
    if (!rewind_head(walker, frame))
        return false;
    frame->items_used = 0;
    if (item->kind == SG_ITEM_LIST) {
        if (walker->pass->seeking)
            frame->steps = item->first_entry;
        if (frame->steps == item->list.count)
            return false;
        sg_extend_head(walker, &item->list, frame->steps);
        *chain = item->next;
    } else if (item->kind == SG_ITEM_MEMBERS) {
        if (frame->steps > 0)
            return false;
        *chain = sg_expand_members(walker, frame);
    } else if (!sg_expand_goal(walker, frame, chain)) {
        return false;
    }
    frame->steps++;
    return true;
}

/* Emits as much of the batch as the output's gate lets through. */
static bool emit_clipped(sg_pass *pass, sg_batch batch)
{
    uint64_t room = pass->output.limit - pass->output.passed;
    uint64_t lines = batch.outer.count * batch.inner.count;
    pass->output.passed += sg_min64(lines, room);
    if (lines <= room)
        return lines == 0 || pass->sink->take(pass->sink, &batch);
    sg_batch last_row = batch;
    batch.outer.count = room / batch.inner.count;
    last_row.outer = sg_sublist(batch.outer, batch.outer.count, 1);
    last_row.inner.count = room % batch.inner.count;
    return (batch.outer.count == 0 || pass->sink->take(pass->sink, &batch)) &&
           (last_row.inner.count == 0 || pass->sink->take(pass->sink, &last_row));
}

/* Emits a chain of at most two lists. */
static bool emit(sg_walker *walker, const sg_item *chain)
{
    sg_pass *pass = walker->pass;
    size_t stride = walker->codec->stride;
    if (!sg_buffer_room(&walker->heads, SG_VECTOR))
        return false;
    const sg_item *outer = chain && chain->next ? chain : NULL;
    const sg_item *inner = outer ? outer->next : chain;
    size_t head_start = stride > 0 ? walker->heads.length - stride : pass->head_start;
    sg_batch batch = {walker->heads.data + head_start, walker->heads.length - head_start,
                      outer ? outer->list : walker->unit, inner ? inner->list : walker->unit};
    if (pass->seeking) {
        pass->seeking = false;
        size_t row = outer ? outer->first_entry : 0;
        size_t column = inner ? inner->first_entry : 0;
        sg_batch first_row = batch;
        first_row.outer = sg_sublist(batch.outer, row, 1);
        first_row.inner = sg_sublist(batch.inner, column, batch.inner.count - column);
        batch.outer = sg_sublist(batch.outer, row + 1, batch.outer.count - row - 1);
        if (!emit_clipped(pass, first_row))
            return false;
    }
    return emit_clipped(pass, batch);
}

static bool is_batch(const sg_item *chain)
{
    for (int lists = 0; chain; chain = chain->next)
        if (chain->kind != SG_ITEM_LIST || ++lists > 2)
            return false;
    return true;
}

/* Returns false if the sink has ended the walk. */
static bool arrive(sg_walker *walker, sg_item *chain)
{
    sg_pass *pass = walker->pass;
    if (is_batch(chain)) {
        if (!emit(walker, chain))
            return false;
        if (walker->cache.full && pass->nesting == 0)
            unwind(walker, &(sg_gate){0});
        else if (pass->output.passed == pass->output.limit)
            unwind(walker, &pass->output);
    } else if (chain->kind == SG_ITEM_LIST || chain->gate.passed < chain->gate.limit) {
        chain->gate.passed++;
        push_frame(walker, chain);
    } else {
        unwind(walker, &chain->gate);
    }
    return true;
}

static bool run_chain(sg_walker *walker, sg_item *chain)
{
    const sg_frame *floor = walker->pass->floor;
    bool going = true;
    do {
        going = !has_failed(walker) && arrive(walker, chain);
        while (walker->top != floor && !(going && step(walker, walker->top, &chain)))
            pop_frame(walker);
    } while (walker->top != floor);
    return going;
}

static void begin_pass(sg_walker *walker, sg_pass *pass)
{
    pass->floor = walker->top;
    pass->head_start = walker->heads.length;
    sg_put_bytes(&walker->heads, walker->unit.bytes, walker->codec->stride);
    walker->pass = pass;
}

static const sg_list *build_list(sg_walker *walker, const sg_goal *goal, const sg_place *place,
                                 sg_list_key key)
{
    sg_pass *outer = walker->pass;
    sg_frame *frame = push_frame(walker, NULL);
    if (!frame)
        return NULL;
    sg_list_builder *builder = &walker->builders[outer->nesting];
    sg_builder_reset(builder, walker->codec->stride);
    sg_pass pass = {
        .sink = &builder->sink, .output = {0, UINT64_MAX, NULL}, .nesting = outer->nesting + 1};
    begin_pass(walker, &pass);
    walker->failed |= !run_chain(walker, sg_expand_unlisted(frame, goal, place, NULL));
    walker->pass = outer;
    walker->heads.length = pass.head_start;
    pop_frame(walker);
    return has_failed(walker) ? NULL : sg_cache_add(&walker->cache, key, sg_builder_list(builder));
}

const sg_list *sg_list_of(sg_walker *walker, const sg_goal *goal, const sg_place *place,
                          uint64_t size)
{
    const sg_codec *codec = walker->codec;
    int weight = goal->weight * (goal->kind == SG_GOAL_GROUPS ? goal->most : 1);
    if (sg_clamped_product(size, sg_part_bytes(codec, weight)) > walker->tuning.list_bytes)
        return NULL;
    sg_list_key key = sg_list_key_of(codec, goal, place);
    const sg_list *list = sg_cache_find(&walker->cache, key);
    if (list || walker->cache.full || walker->pass->nesting == SG_DEEPEST_NESTING)
        return list;
    return build_list(walker, goal, place, key);
}

/* Lists are in use during a pass, so a full cache ends the pass and is cleared before the next. */
static void make_room(sg_walker *walker)
{
    if (!walker->cache.full)
        return;
    if (walker->lines_since_clearing / LINES_WORTH_AN_ENTRY <= walker->cache.entries)
        walker->tuning.list_bytes /= 2;
    walker->lines_since_clearing = 0;
    sg_cache_clear(&walker->cache);
}

/* Walks on from `rank`, for at most `lines` and within one run, and moves `rank` past them. */
static bool walk_some(sg_walker *walker, mpz_ptr rank, uint64_t lines, sg_sink *sink)
{
    make_room(walker);
    sg_pass pass = {.sink = sink, .output = {0, lines, NULL}, .seeking = true};
    walker->heads.length = 0;
    walker->ground.items_used = 0;
    begin_pass(walker, &pass);
    sg_put_text(&walker->heads, walker->codec->opening);
    bool going = !has_failed(walker) &&
                 run_chain(walker, sg_expand_run(walker, &walker->ground,
                                                 sg_run_at(walker->runs, rank), rank));
    walker->pass = NULL;
    walker->lines_since_clearing += pass.output.passed;
    mpz_add_ui(rank, rank, pass.output.passed);
    return going && !has_failed(walker);
}

sg_walk_end sg_walk(sg_walker *walker, mpz_srcptr first, mpz_srcptr end, sg_sink *sink)
{
    /* Far below where 64-bit counters stop, so that a stopped counter never ends a pass. */
    const uint64_t longest_pass = UINT64_C(1) << 40;
    mpz_t rank;
    mpz_init_set(rank, first);
    bool going = true;
    while (going && mpz_cmp(rank, end) < 0)
        going =
            walk_some(walker, rank, sg_min64(sg_clamped_difference(end, rank), longest_pass), sink);
    mpz_clear(rank);
    if (has_failed(walker))
        return SG_WALK_NO_MEMORY;
    return going ? SG_WALK_DONE : SG_WALK_STOPPED;
}
