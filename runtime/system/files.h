/* Reading and writing that does not stop short. On failure errno tells why. */
#ifndef SG_SYSTEM_FILES_H
#define SG_SYSTEM_FILES_H

#include "base/buffer.h"

bool sg_write_all(int descriptor, const void *bytes, size_t length);

/* Both append, and stop once the buffer holds more than `most` bytes. */
bool sg_read_all(int descriptor, sg_buffer *contents, size_t most);
bool sg_read_file(const char *path, sg_buffer *contents, size_t most);

/* Writes a file under another name and renames it, so that it is whole or as it was. */
bool sg_replace_file(const char *path, const sg_buffer *contents, bool executable, sg_error *error);

#endif
