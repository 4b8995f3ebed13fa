/* Threads and schemes share a process. Criterion cannot start under ThreadSanitizer, so this is a
 * program of its own. */
#include <pthread.h>
#include <stdio.h>

#include "block.h"
#include "gray.h"

typedef struct {
    const sg_scheme *scheme;
    int n;
    long published, trees, weight;
    pthread_t thread;
} tally;

static int add_up(const sg_tree *tree, void *context)
{
    tally *sum = context;
    for (int node = 0; node < sg_tree_size(tree); node++)
        sum->weight += sg_tree_weights(tree)[node];
    sum->trees++;
    return 0;
}

static void *enumerate(void *context)
{
    tally *sum = context;
    sg_family *family = sg_open(sum->scheme);
    sg_enumerate(family, sum->n, NULL, NULL, add_up, sum);
    sg_close(family);
    return NULL;
}

int main(void)
{
    enum { THREADS = 3 };
    tally sums[THREADS] = {{.scheme = sg_scheme_gray(), .n = 16, .published = 19320},
                           {.scheme = sg_scheme_block(), .n = 12, .published = 16390},
                           {.scheme = sg_scheme_gray(), .n = 17, .published = 48629}};
    for (tally *sum = sums; sum < sums + THREADS; sum++)
        if (pthread_create(&sum->thread, NULL, enumerate, sum) != 0)
            return 1;
    int failures = 0;
    for (tally *sum = sums; sum < sums + THREADS; sum++) {
        pthread_join(sum->thread, NULL);
        printf("n = %d: %ld trees of %ld\n", sum->n, sum->trees, sum->published);
        failures += sum->trees != sum->published || sum->weight != sum->published * sum->n;
    }
    return failures;
}
