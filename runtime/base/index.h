/* Numbers distinct keys from 0, in the order in which they are first seen. */
#ifndef SG_BASE_INDEX_H
#define SG_BASE_INDEX_H

#include "base/buffer.h"

/* All zeros is an empty index. */
typedef struct {
    sg_buffer keys, ends; /* of each key, which starts at a multiple of 8 */
    uint64_t *slots;      /* the upper half of a hash, and the number plus 1 */
    size_t capacity;
    int count;
} sg_index;

/* The key's number, which is the old `count` if it is new. -1 when memory runs out. */
int sg_index_add(sg_index *index, const void *key, size_t length);
/* -1 if it is not there. */
int sg_index_find(const sg_index *index, const void *key, size_t length);
/* Valid until the next key is added. `length` may be NULL. */
const void *sg_index_key(const sg_index *index, int number, size_t *length);
size_t sg_index_bytes(const sg_index *index);
void sg_index_free(sg_index *index);

#endif
