#include <stdio.h>

#include "base/limits.h"
#include "base/words.h"
#include "cli/plan.h"
#include "draw/sheet.h"
#include "system/arguments.h"

enum { USUAL_PICTURES = 100 };

static int add_picture(const sg_tree *tree, void *sheet)
{
    sg_sheet_add(sheet, tree);
    return 0;
}

static bool draw_segment(sg_program *program, sg_segment *segment, const char *type)
{
    const sg_request *request = program->request;
    const sg_scheme *scheme = program->family->selection.scheme;
    uint64_t pictures = sg_clamped_difference(segment->end, segment->first);
    if (!request->has_limit && pictures > USUAL_PICTURES) {
        mpz_add_ui(segment->end, segment->first, USUAL_PICTURES);
        if (!request->quiet)
            fprintf(stderr, "%s: drawing only %d objects; --from and --limit choose others\n",
                    program->name, USUAL_PICTURES);
    } else if (pictures > SG_MAX_PICTURES) {
        return SG_FAIL(program->error, SG_ERROR_LIMIT,
                       "--limit is past the limit of %d pictures on a sheet", SG_MAX_PICTURES);
    }
    sg_sheet sheet = {.scheme = scheme, .as_trees = request->draw_tree || !sg_has_roles(scheme)};
    sg_lines image = {0};
    bool ok = sg_enumerate(program->family, segment->n, segment->first, segment->end, add_picture,
                           &sheet) == SG_OK &&
              sg_sheet_render(&sheet, segment->first, type, &image.text, program->error) &&
              sg_start_output(program, NULL);
    sg_sheet_free(&sheet);
    return sg_close_lines(program, &image, ok);
}

bool sg_run_draw(sg_program *program)
{
    static const char *const types[] = {"svg", "png", "pdf"};
    const sg_request *request = program->request;
    const char *dot = strrchr(request->path, '.');
    int type = dot ? sg_find_word(dot + 1, strlen(dot + 1), types, 3) : -1;
    if (type < 0)
        return SG_FAIL_USAGE(program->error, "the file for draw must end in .svg, .png or .pdf");
    if (request->first_n > SG_MAX_DRAWN_WEIGHT)
        return SG_FAIL(program->error, SG_ERROR_LIMIT, "n is past the limit of %d for draw",
                       SG_MAX_DRAWN_WEIGHT);
    sg_plan plan;
    bool ok = sg_plan_ranks(&plan, program) &&
              (plan.count > 0 || SG_FAIL(program->error, SG_ERROR_RANGE, "nothing to draw: %s",
                                         program->family->runs->count == 0 ? "the class is empty"
                                                                           : "--limit is 0")) &&
              draw_segment(program, &plan.segments[0], types[type]);
    sg_plan_free(&plan);
    return ok;
}
