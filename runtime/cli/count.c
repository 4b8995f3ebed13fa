#include "cli/commands.h"

static bool add_count(sg_program *program, sg_lines *lines, int n)
{
    if (!sg_prepare_counts(program->family, n))
        return false;
    if (program->request->is_range)
        sg_put_format(&lines->text, "%d ", n);
    sg_put_big_number(&lines->text, program->family->runs->total);
    sg_put_char(&lines->text, '\n');
    return sg_lines_added(lines, 1);
}

bool sg_run_count(sg_program *program)
{
    const sg_request *request = program->request;
    if (!sg_prepare_counts(program->family, request->last_n) || !sg_start_output(program, NULL))
        return false;
    sg_lines lines = sg_output_lines(&program->output);
    bool ok = true;
    for (int n = request->first_n; ok && n <= request->last_n; n++)
        ok = add_count(program, &lines, n);
    return sg_close_lines(program, &lines, ok);
}
