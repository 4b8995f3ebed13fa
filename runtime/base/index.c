#include "base/index.h"

#include <stdlib.h>

static uint32_t hash_of(const char *key, size_t length)
{
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += sizeof hash) {
        uint64_t word = 0;
        if (length - at >= sizeof word)
            memcpy(&word, key + at, sizeof word);
        else
            memcpy(&word, key + at, length - at);
        hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 29;
    }
    return (uint32_t)(hash * UINT64_C(0xbf58476d1ce4e5b9) >> 32);
}

static size_t aligned(size_t offset)
{
    return (offset + 7) / 8 * 8;
}

const void *sg_index_key(const sg_index *index, int number, size_t *length)
{
    const size_t *ends = (const size_t *)index->ends.data;
    size_t start = number > 0 ? aligned(ends[number - 1]) : 0;
    if (length)
        *length = ends[number] - start;
    return index->keys.data + start;
}

/* The slot that holds the key, or else the empty one where it belongs. */
static uint64_t *slot_of(const sg_index *index, const void *key, size_t length, uint32_t hash)
{
    for (size_t at = hash;; at++) {
        uint64_t *slot = &index->slots[at & (index->capacity - 1)];
        if (*slot == 0)
            return slot;
        if (*slot >> 32 != hash)
            continue;
        size_t held_length = 0;
        const void *held = sg_index_key(index, (int)(uint32_t)*slot - 1, &held_length);
        if (held_length == length && (length == 0 || memcmp(held, key, length) == 0))
            return slot;
    }
}

static bool grow(sg_index *index)
{
    size_t capacity = index->capacity > 0 ? 2 * index->capacity : 64;
    uint64_t *slots = calloc(capacity, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < index->capacity; i++) {
        size_t at = index->slots[i] >> 32;
        while (index->slots[i] != 0 && slots[at & (capacity - 1)] != 0)
            at++;
        slots[at & (capacity - 1)] |= index->slots[i];
    }
    free(index->slots);
    index->slots = slots;
    index->capacity = capacity;
    return true;
}

int sg_index_find(const sg_index *index, const void *key, size_t length)
{
    if (index->count == 0)
        return -1;
    return (int)(uint32_t)*slot_of(index, key, length, hash_of(key, length)) - 1;
}

int sg_index_add(sg_index *index, const void *key, size_t length)
{
    if (2 * (size_t)index->count >= index->capacity && !grow(index))
        return -1;
    uint32_t hash = hash_of(key, length);
    uint64_t *slot = slot_of(index, key, length, hash);
    if (*slot != 0)
        return (int)(uint32_t)*slot - 1;
    if (!sg_buffer_room(&index->keys, aligned(length)) ||
        !sg_buffer_room(&index->ends, sizeof(size_t)))
        return -1;
    sg_put_bytes(&index->keys, key, length);
    sg_put_bytes(&index->ends, &index->keys.length, sizeof(size_t));
    index->keys.length = aligned(index->keys.length);
    *slot = (uint64_t)hash << 32 | (uint64_t)++index->count;
    return index->count - 1;
}

size_t sg_index_bytes(const sg_index *index)
{
    return index->keys.capacity + index->ends.capacity + index->capacity * sizeof *index->slots;
}

void sg_index_free(sg_index *index)
{
    sg_buffer_free(&index->keys);
    sg_buffer_free(&index->ends);
    free(index->slots);
    *index = (sg_index){0};
}
