/* Keeps two runs from writing one file. */
#ifndef SG_SYSTEM_LOCK_H
#define SG_SYSTEM_LOCK_H

#include "system/files.h"

/* All zeros holds nothing. */
typedef struct {
    sg_path link; /* empty unless the file system has no locks of its own */
} sg_lock;

/* The lock lasts until the descriptor is closed and sg_unlock is called. */
bool sg_lock_file(sg_lock *lock, int descriptor, const char *path, sg_error *error);
void sg_unlock(sg_lock *lock);

#endif
