/* Builds a hot function twice, for any CPU and for AVX2, from one body. */
#ifndef SG_WALK_DISPATCH_H
#define SG_WALK_DISPATCH_H

#include "walk/walker.h"

#define SG_KERNEL_BODY static inline __attribute__((always_inline))

#ifdef __x86_64__
#define SG_FOR_AVX2 __attribute__((target("avx2")))
#define SG_CPU_HAS_AVX2 __builtin_cpu_supports("avx2")
#else
#define SG_FOR_AVX2
#define SG_CPU_HAS_AVX2 false
#endif

static inline bool sg_use_avx2(const sg_tuning *tuning)
{
    return !tuning->portable && SG_CPU_HAS_AVX2;
}

#endif
