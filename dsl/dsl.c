#include "dsl.h"

#include "syntax.h"
#include "system/files.h"

bool dsl_parse(dsl_scheme *result, const char *path, const char *bytes, size_t length,
               sg_error *error)
{
    dsl_source source = {.path = path, .error = error};
    dsl_syntax syntax = {.source = &source, .result = result};
    bool ok = dsl_decode(&source, bytes, length) && dsl_parse_syntax(&syntax) && dsl_check(&syntax);
    sg_buffer_free(&source.text);
    return ok;
}

bool dsl_load(dsl_scheme *result, const char *path, sg_error *error)
{
    sg_buffer bytes = {0};
    bool ok = sg_read_file(path, &bytes, SG_MAX_SCHEME_BYTES)
                  ? dsl_parse(result, path, bytes.data, bytes.length, error)
                  : SG_FAIL_SYSTEM(error, "cannot read %s", path);
    sg_buffer_free(&bytes);
    return ok;
}
