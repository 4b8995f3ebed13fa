/* 64-bit FNV-1a. Job files store it, so it may not change. */
#ifndef SG_BASE_HASH_H
#define SG_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define SG_HASH_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t sg_hash(uint64_t hash, const void *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return hash;
}

static inline uint64_t sg_hash_number(uint64_t hash, uint64_t number)
{
    for (int shift = 0; shift < 64; shift += 8)
        hash = sg_hash(hash, &(unsigned char){(unsigned char)(number >> shift)}, 1);
    return hash;
}

#endif
