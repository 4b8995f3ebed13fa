/* Threads take consecutive slices. The one whose slice is next in order writes as it goes, and the
 * others keep their lines until their turn. */
#include "cli/ordered.h"

#include <pthread.h>
#include <stdatomic.h>

#include "base/limits.h"

enum { SLICE_BYTES = 8 << 20, MOST_KEPT_BYTES = 2 * SLICE_BYTES, LEAST_SLICES_PER_THREAD = 4 };

typedef struct {
    const sg_producer *producer;
    sg_output *output;
    mpz_srcptr end;
    mpz_t slice_size;

    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
    mpz_t next; /* the first line that no slice holds */
    uint64_t slices_taken;
    atomic_uint_fast64_t turn;
    bool failed, write_failed;
} crew;

typedef struct {
    crew *crew;
    uint64_t slice;
    size_t flush_step;
} member;

static void give_up(crew *all, bool writing)
{
    pthread_mutex_lock(&all->lock);
    all->failed = true;
    all->write_failed |= writing;
    pthread_cond_broadcast(&all->turn_passed);
    pthread_mutex_unlock(&all->lock);
}

static bool take_slice(member *self, mpz_ptr first, mpz_ptr end)
{
    crew *all = self->crew;
    pthread_mutex_lock(&all->lock);
    bool taken = !all->failed && mpz_cmp(all->next, all->end) < 0;
    if (taken) {
        self->slice = all->slices_taken++;
        mpz_set(first, all->next);
        mpz_add(all->next, all->next, all->slice_size);
        mpz_set(end, mpz_cmp(all->next, all->end) < 0 ? all->next : all->end);
    }
    pthread_mutex_unlock(&all->lock);
    return taken;
}

static bool has_turn(const member *self)
{
    return atomic_load(&self->crew->turn) == self->slice;
}

static bool write_in_turn(const member *self, sg_lines *lines)
{
    crew *all = self->crew;
    if (!has_turn(self)) {
        pthread_mutex_lock(&all->lock);
        while (!has_turn(self) && !all->failed)
            pthread_cond_wait(&all->turn_passed, &all->lock);
        pthread_mutex_unlock(&all->lock);
        if (!has_turn(self))
            return false;
    }
    lines->flush_at = self->flush_step;
    if (sg_output_write(all->output, lines))
        return true;
    give_up(all, true);
    return false;
}

static bool flush(sg_lines *lines)
{
    const member *self = lines->context;
    if (has_turn(self) || lines->text.length >= MOST_KEPT_BYTES)
        return write_in_turn(self, lines);
    lines->flush_at = lines->text.length + self->flush_step;
    return true;
}

static void pass_turn(crew *all)
{
    pthread_mutex_lock(&all->lock);
    atomic_fetch_add(&all->turn, 1);
    pthread_cond_broadcast(&all->turn_passed);
    pthread_mutex_unlock(&all->lock);
}

static void *work(void *shared)
{
    crew *all = shared;
    const sg_producer *producer = all->producer;
    sg_lines lines = sg_output_lines(all->output);
    member self = {.crew = all, .flush_step = lines.flush_at};
    lines.flush = flush;
    lines.context = &self;
    mpz_t first, end;
    mpz_inits(first, end, NULL);
    void *worker = producer->open(producer->job, &lines);
    bool ok = worker != NULL;
    while (ok && take_slice(&self, first, end)) {
        ok = producer->produce(worker, first, end) && write_in_turn(&self, &lines);
        if (ok)
            pass_turn(all);
    }
    if (!ok)
        give_up(all, false);
    if (worker)
        producer->close(worker);
    mpz_clears(first, end, NULL);
    sg_buffer_free(&lines.text);
    return NULL;
}

/* Returns the number of threads that will have a slice. */
static int plan_slices(crew *all, int threads)
{
    mpz_sub(all->slice_size, all->end, all->next);
    uint64_t lines = sg_clamped(all->slice_size);
    if (threads > 1)
        mpz_set_ui(all->slice_size,
                   1 + sg_min64(SLICE_BYTES / all->producer->line_bytes,
                                lines / (uint64_t)threads / LEAST_SLICES_PER_THREAD));
    return (int)sg_min64((uint64_t)threads, lines);
}

bool sg_write_in_order(const sg_producer *producer, mpz_srcptr first, mpz_srcptr end, int threads,
                       sg_output *output)
{
    crew all = {.producer = producer,
                .output = output,
                .end = end,
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .turn_passed = PTHREAD_COND_INITIALIZER};
    mpz_init(all.slice_size);
    mpz_init_set(all.next, first);
    threads = plan_slices(&all, sg_min(threads, SG_MAX_THREADS));
    /* If the system gives fewer threads, the bytes are still the same. */
    pthread_t helpers[SG_MAX_THREADS];
    int started = 0;
    while (started < threads - 1 && pthread_create(&helpers[started], NULL, work, &all) == 0)
        started++;
    work(&all);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    mpz_clears(all.slice_size, all.next, NULL);
    pthread_cond_destroy(&all.turn_passed);
    pthread_mutex_destroy(&all.lock);
    return !all.failed || (!all.write_failed && SG_FAIL_MEMORY(output->error));
}
