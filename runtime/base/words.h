/* Numbers and names as people type them. */
#ifndef SG_BASE_WORDS_H
#define SG_BASE_WORDS_H

#include "base/error.h"

/* A whole number of any size. `,` or `_` may set off groups of three digits. `what` names the
 * number in a message. */
bool sg_parse_number(mpz_ptr number, const char *text, size_t length, const char *what,
                     sg_error *error);

/* Equality in any letter case, whatever the locale. */
bool sg_is_word(const char *text, size_t length, const char *word);

/* The index of the word that the text is, or -1. */
int sg_find_word(const char *text, size_t length, const char *const *words, int count);

/* The word that takes the fewest edits to reach; NULL if there are no words. */
const char *sg_nearest_word(const char *text, size_t length, const char *const *words, int count);

#endif
