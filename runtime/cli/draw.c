#include <stdio.h>

#include "base/limits.h"
#include "base/words.h"
#include "cli/inquiry.h"
#include "draw/sheet.h"
#include "system/arguments.h"

enum { USUAL_PICTURES = 100 };

typedef struct {
    sg_program *program;
    sg_sheet sheet;
    uint64_t wanted;
    bool more, failed; /* there are more objects than are wanted; a caption has failed */
} gallery;

/* The caption is the rank, and a line for each measure that was asked about. */
static bool add_picture(const sg_tree *tree, mpz_srcptr rank, void *context)
{
    gallery *self = context;
    self->more = (uint64_t)self->sheet.count == self->wanted;
    if (self->more)
        return false;
    sg_buffer caption = {0};
    sg_put_big_number(&caption, rank);
    const sg_question *questions[] = {&self->program->question, &self->program->shown};
    for (int q = 0; q < 2; q++)
        for (int m = 0; !self->failed && m < questions[q]->measure_count; m++) {
            const char *name = questions[q]->measures[m]->name;
            sg_value value;
            self->failed = sg_evaluate(self->program->family, tree, name, &value) != SG_OK;
            if (self->failed || (q > 0 && sg_asks_about(questions[0], questions[q]->measures[m])))
                continue;
            sg_put_format(&caption, "\n%s = ", name);
            sg_put_value(&caption, value);
        }
    sg_sheet_add(&self->sheet, tree, sg_buffer_text(&caption));
    sg_buffer_free(&caption);
    return !self->failed;
}

static bool add_hits(gallery *self)
{
    sg_program *program = self->program;
    sg_hits hits = {.visit = add_picture, .context = self, .room = UINT64_MAX};
    sg_inquiry inquiry;
    bool ok = sg_begin_inquiry(&inquiry, program, program->request->first_n);
    while (ok && hits.room > 0 && !sg_search_is_over(inquiry.search))
        ok = sg_search_some(inquiry.search, &hits);
    if (ok)
        sg_report_extreme(program, program->request->first_n, &inquiry.search->answer);
    sg_end_inquiry(&inquiry);
    return ok && !self->failed;
}

static bool check_pictures(const gallery *self)
{
    sg_program *program = self->program;
    const sg_request *request = program->request;
    if (self->sheet.count == 0)
        return SG_FAIL(program->error, SG_ERROR_RANGE, "nothing to draw: %s",
                       self->wanted == 0          ? "--limit is 0"
                       : request->where.count > 0 ? "no object meets the conditions"
                                                  : "the class is empty");
    if (self->more && request->has_limit && mpz_cmp_ui(request->limit, SG_MAX_PICTURES) > 0)
        return SG_FAIL(program->error, SG_ERROR_LIMIT,
                       "--limit is past the limit of %d pictures on a sheet", SG_MAX_PICTURES);
    if (self->more && !request->has_limit && !request->quiet)
        fprintf(stderr, "%s: drawing only %d objects; --from and --limit choose others\n",
                program->name, USUAL_PICTURES);
    return true;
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
    const sg_scheme *scheme = program->family->selection.scheme;
    gallery self = {
        .program = program,
        .sheet = {.scheme = scheme, .as_trees = request->draw_tree || !sg_has_roles(scheme)},
        .wanted = request->has_limit ? sg_min64(sg_clamped(request->limit), SG_MAX_PICTURES)
                                     : USUAL_PICTURES};
    sg_lines image = {0};
    bool ok = add_hits(&self) && check_pictures(&self) &&
              sg_sheet_render(&self.sheet, types[type], &image.text, program->error) &&
              sg_start_output(program, NULL);
    sg_sheet_free(&self.sheet);
    return sg_close_lines(program, &image, ok);
}
