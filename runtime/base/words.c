#include "base/words.h"

#include "base/buffer.h"
#include "base/integers.h"
#include "base/limits.h"

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* Only groups of three are taken: 1,54 may be a decimal or a list. */
static bool is_number(const char *text, size_t length)
{
    size_t lead = 0;
    while (lead < length && is_digit(text[lead]))
        lead++;
    if (lead == 0 || lead == length)
        return lead > 0;
    char separator = text[lead];
    if ((separator != ',' && separator != '_') || lead > 3 || text[0] == '0' ||
        (length - lead) % 4 != 0)
        return false;
    for (size_t i = lead; i < length; i++)
        if ((i - lead) % 4 == 0 ? text[i] != separator : !is_digit(text[i]))
            return false;
    return true;
}

bool sg_parse_number(mpz_ptr number, const char *text, size_t length, const char *what,
                     sg_error *error)
{
    if (!is_number(text, length))
        return SG_FAIL(error, SG_ERROR_ARGUMENT,
                       "%s must be a whole number, 0 or more, such as 1540 or 1,540; found '%s'",
                       what, sg_excerpt_of(text, length).text);
    sg_buffer digits = {0};
    for (size_t i = 0; i < length && digits.length <= SG_MAX_NUMBER_DIGITS; i++)
        if (is_digit(text[i]))
            sg_put_char(&digits, text[i]);
    bool too_long = digits.length > SG_MAX_NUMBER_DIGITS;
    bool parsed = !too_long && mpz_set_str(number, sg_buffer_text(&digits), 10) == 0;
    sg_buffer_free(&digits);
    if (too_long)
        return SG_FAIL(error, SG_ERROR_LIMIT, "%s passes the limit of %d digits", what,
                       SG_MAX_NUMBER_DIGITS);
    return parsed || SG_FAIL_MEMORY(error);
}

static int lower(char character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

bool sg_is_word(const char *text, size_t length, const char *word)
{
    for (size_t i = 0; i < length; i++)
        if (word[i] == '\0' || lower(text[i]) != lower(word[i]))
            return false;
    return word[length] == '\0';
}

int sg_find_word(const char *text, size_t length, const char *const *words, int count)
{
    for (int i = 0; i < count; i++)
        if (sg_is_word(text, length, words[i]))
            return i;
    return -1;
}

static int edit_distance(const char *text, int length, const char *word)
{
    int row[SG_MAX_NAME_BYTES + 1];
    for (int i = 0; i <= length; i++)
        row[i] = i;
    for (; *word; word++) {
        int diagonal = row[0]++;
        for (int i = 1; i <= length; i++) {
            int replaced = diagonal + (lower(text[i - 1]) != lower(*word));
            diagonal = row[i];
            row[i] = sg_min(replaced, sg_min(row[i], row[i - 1]) + 1);
        }
    }
    return row[length];
}

const char *sg_nearest_word(const char *text, size_t length, const char *const *words, int count)
{
    int compared = length < SG_MAX_NAME_BYTES ? (int)length : SG_MAX_NAME_BYTES;
    const char *nearest = NULL;
    int least = INT_MAX;
    for (int i = 0; i < count; i++) {
        int distance = edit_distance(text, compared, words[i]);
        if (distance < least) {
            least = distance;
            nearest = words[i];
        }
    }
    return nearest;
}
