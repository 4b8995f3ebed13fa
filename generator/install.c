#include "install.h"

#include <dirent.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "build_settings.h"

static const char EXTENSION[] = ".scm";

bool make_path(path_name *path, sg_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path->text, sizeof path->text, format, arguments);
    va_end(arguments);
    return length < (int)sizeof path->text ||
           SG_FAIL(error, SG_ERROR_SYSTEM, "the path %.100s... is too long", path->text);
}

static bool locate(path_name *path, const char *programs, const char *relative, sg_error *error)
{
    path_name joined;
    if (!make_path(&joined, error, "%s/%s", programs, relative))
        return false;
    return realpath(joined.text, path->text) ||
           SG_FAIL_SYSTEM(error, "the installation is not whole: cannot find %s", joined.text);
}

bool find_installation(installation *found, sg_error *error)
{
    path_name programs;
    if (!realpath("/proc/self/exe", programs.text))
        return SG_FAIL_SYSTEM(error, "cannot find where schemegen is installed");
    *strrchr(programs.text, '/') = '\0';
    return locate(&found->headers, programs.text, HEADERS_FROM_PROGRAMS, error) &&
           locate(&found->library, programs.text, LIBRARY_FROM_PROGRAMS, error) &&
           locate(&found->schemes, programs.text, SCHEMES_FROM_PROGRAMS, error);
}

static size_t stem_length(const char *file)
{
    size_t length = strlen(file);
    size_t extension = strlen(EXTENSION);
    bool has_extension =
        length > extension && sg_is_word(file + length - extension, extension, EXTENSION);
    return has_extension ? length - extension : length;
}

static int is_scheme_file(const struct dirent *entry)
{
    return stem_length(entry->d_name) < strlen(entry->d_name);
}

/* The installed schemes, in order. */
typedef struct {
    installation home;
    struct dirent **entries;
    int count;
} shelf;

static bool open_shelf(shelf *self, sg_error *error)
{
    if (!find_installation(&self->home, error))
        return false;
    self->count = scandir(self->home.schemes.text, &self->entries, is_scheme_file, alphasort);
    return self->count >= 0 || SG_FAIL_SYSTEM(error, "cannot read %s", self->home.schemes.text);
}

static void close_shelf(shelf *self)
{
    for (int i = 0; i < self->count; i++)
        free(self->entries[i]);
    free(self->entries);
}

static bool load_from_shelf(dsl_scheme *result, const shelf *self, int index, sg_error *error)
{
    path_name path;
    return make_path(&path, error, "%s/%s", self->home.schemes.text,
                     self->entries[index]->d_name) &&
           dsl_load(result, path.text, error);
}

bool load_scheme(dsl_scheme *result, const char *argument, sg_error *error)
{
    if (strchr(argument, '/') || stem_length(argument) < strlen(argument))
        return dsl_load(result, argument, error);
    shelf installed;
    if (!open_shelf(&installed, error))
        return false;
    int index = 0;
    while (index < installed.count &&
           !sg_is_word(installed.entries[index]->d_name,
                       stem_length(installed.entries[index]->d_name), argument))
        index++;
    bool ok = index < installed.count
                  ? load_from_shelf(result, &installed, index, error)
                  : SG_FAIL(error, SG_ERROR_ARGUMENT,
                            "no installed scheme is called '%s'; 'schemegen list' shows them, and "
                            "the path of a file holds a / or ends in .scm",
                            sg_excerpt_of(argument, strlen(argument)).text);
    close_shelf(&installed);
    return ok;
}

bool list_schemes(sg_error *error)
{
    shelf installed;
    if (!open_shelf(&installed, error))
        return false;
    bool ok = true;
    for (int i = 0; ok && i < installed.count; i++) {
        dsl_scheme loaded;
        ok = load_from_shelf(&loaded, &installed, i, error);
        if (ok)
            printf("%-18s %s\n", loaded.name, loaded.doc);
    }
    close_shelf(&installed);
    return ok;
}
