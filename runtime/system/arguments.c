#include "system/arguments.h"

#include <inttypes.h>
#include <string.h>

#include "base/words.h"

/* A negative number is an operand, so that it gets a message about numbers. */
static bool is_option(const char *argument)
{
    return argument[0] == '-' && argument[1] != '\0' && (argument[1] < '0' || argument[1] > '9');
}

static bool find_option(sg_arguments *arguments, const char *name, size_t length, sg_error *error)
{
    const char *names[SG_MOST_OPTIONS] = {0};
    for (int i = 0; i < arguments->option_count; i++) {
        const sg_option *option = &arguments->options[i];
        const char *spelling = name[1] == '-' ? option->name : option->brief;
        arguments->found = i;
        if (spelling && strlen(spelling) == length && memcmp(spelling, name, length) == 0)
            return true;
        names[i] = option->name;
    }
    for (const sg_pointer *pointer = arguments->pointers; pointer && pointer->letter; pointer++)
        if (name[1] == pointer->letter)
            return SG_FAIL_USAGE(error, "unknown option '%s'; %s",
                                 sg_excerpt_of(name, strlen(name)).text, pointer->advice);
    return SG_FAIL_USAGE(
        error, "unknown option '%s'; %s", sg_excerpt_of(name, strlen(name)).text,
        sg_hint_for(name, strcspn(name, "="), names, arguments->option_count).text);
}

bool sg_take_argument(sg_arguments *arguments, sg_error *error)
{
    if (!arguments->only_operands && strcmp(*arguments->rest, "--") == 0 && arguments->rest[1]) {
        arguments->only_operands = true;
        arguments->rest++;
    }
    const char *argument = *arguments->rest++;
    arguments->found = SG_OPERAND;
    arguments->value = argument;
    if (arguments->only_operands || !is_option(argument))
        return true;

    bool is_long = argument[1] == '-';
    size_t length = is_long ? strcspn(argument, "=") : 2;
    if (!find_option(arguments, argument, length, error))
        return false;
    const sg_option *option = &arguments->options[arguments->found];
    bool attached = argument[length] != '\0';
    if (!option->value)
        return !attached || SG_FAIL_USAGE(error, "%.*s takes no value", (int)length, argument);
    if (!attached && !*arguments->rest)
        return SG_FAIL_USAGE(error, "%s needs a value: %s %s", argument, argument, option->value);
    arguments->value = attached ? argument + length + is_long : *arguments->rest++;
    return *arguments->value != '\0' ||
           SG_FAIL_USAGE(error, "the value of %.*s is empty", (int)length, argument);
}

bool sg_parse_bounded(uint64_t *number, const char *text, size_t length, const char *what,
                      uint64_t most, sg_status excess, sg_error *error)
{
    mpz_t big;
    mpz_init(big);
    bool ok = sg_parse_number(big, text, length, what, error) &&
              (mpz_cmp_ui(big, most) <= 0 ||
               SG_FAIL(error, excess, "%s is past the limit of %" PRIu64, what, most));
    *number = mpz_get_ui(big);
    mpz_clear(big);
    return ok;
}
