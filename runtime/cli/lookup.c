/* `rank` and `unrank`, which answer each item of their input with one line. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/words.h"
#include "cli/commands.h"
#include "read/objects.h"

typedef struct {
    sg_program *program;
    sg_lines lines;
    bool write_failed;
    mpz_t rank;
} lookup;

/* A program that feeds us a line and waits for the answer must get it. */
static bool answer_before_waiting(void *context)
{
    lookup *self = context;
    self->write_failed = !sg_output_write(&self->program->output, &self->lines);
    return !self->write_failed;
}

/* Gives a bad item its `-`, so that answers stay in step with the input. */
static bool reject(lookup *self, uint64_t first_line, uint64_t last_line)
{
    sg_program *program = self->program;
    if (program->error->status == SG_ERROR_MEMORY)
        return false;
    program->rejected++;
    sg_progress_clear(&program->output.progress);
    fprintf(stderr, "%s: line %" PRIu64 ": %s", program->name, first_line, program->error->message);
    if (last_line > first_line)
        fprintf(stderr, " (the object ends on line %" PRIu64 ")", last_line);
    fputc('\n', stderr);
    sg_put_text(&self->lines.text, "-\n");
    return sg_lines_added(&self->lines, 1);
}

static bool answer_input(lookup *self, int descriptor, const char *name,
                         bool (*answer_all)(lookup *, sg_line_reader *))
{
    sg_line_reader *reader = sg_lines_of_file(descriptor, SG_MAX_LINE_BYTES);
    if (!reader)
        return SG_FAIL_MEMORY(self->program->error);
    reader->before_read = answer_before_waiting;
    reader->context = self;
    bool ok = answer_all(self, reader) && !self->write_failed;
    errno = reader->failure;
    if (ok && errno != 0)
        ok = SG_FAIL_SYSTEM(self->program->error, "cannot read %s", name);
    sg_line_reader_free(reader);
    return ok;
}

static bool answer_objects(lookup *self, sg_line_reader *reader)
{
    sg_family *family = self->program->family;
    sg_object_reader objects = {.lines = reader, .scheme = family->selection.scheme};
    bool ok = true;
    while (ok && sg_next_object(&objects) && !self->write_failed) {
        int n = 0;
        if (!sg_rank_text(family, objects.text, &n, self->rank)) {
            ok = reject(self, objects.first_line, objects.last_line);
            continue;
        }
        sg_put_format(&self->lines.text, "%d ", n);
        sg_put_big_number(&self->lines.text, self->rank);
        ok = sg_put_shown(&self->lines.text, self->program, &family->tree, self->rank, "\t");
        sg_put_char(&self->lines.text, '\n');
        ok = ok && sg_lines_added(&self->lines, 1);
    }
    sg_buffer_free(&objects.newick);
    return ok;
}

bool sg_run_rank(sg_program *program)
{
    const sg_request *request = program->request;
    bool named = request->operand_count > 0 && strcmp(request->operands[0], "-") != 0;
    const char *name = named ? request->operands[0] : "standard input";
    int descriptor = named ? open(name, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (descriptor < 0)
        return SG_FAIL_SYSTEM(program->error, "cannot read %s", name);
    lookup self = {.program = program, .lines = sg_output_lines(&program->output)};
    mpz_init(self.rank);
    bool ok =
        sg_start_output(program, NULL) && answer_input(&self, descriptor, name, answer_objects);
    mpz_clear(self.rank);
    if (named)
        close(descriptor);
    return sg_close_lines(program, &self.lines, ok);
}

static bool parse_rank(lookup *self, sg_text text)
{
    return sg_parse_number(self->rank, text.start, text.length, "a rank", self->program->error) &&
           sg_check_rank(self->program->family, self->rank);
}

static bool answer_rank(lookup *self)
{
    const sg_request *request = self->program->request;
    const sg_tree *tree = NULL;
    return sg_unrank(self->program->family, request->first_n, self->rank, &tree) == SG_OK &&
           sg_add_tree_line(&self->lines, self->program, tree, self->rank);
}

static bool answer_ranks(lookup *self, sg_line_reader *reader)
{
    bool ok = true;
    while (ok && sg_read_line(reader) && !self->write_failed) {
        sg_text text = sg_trimmed((sg_text){reader->line.data, reader->line.length});
        if (reader->too_long)
            sg_set_error(self->program->error, SG_ERROR_LIMIT, "the line passes the limit of %d MB",
                         SG_MAX_LINE_BYTES >> 20);
        else if (text.length == 0)
            continue;
        ok = !reader->too_long && parse_rank(self, text)
                 ? answer_rank(self)
                 : reject(self, reader->number, reader->number);
    }
    return ok;
}

/* Goes through the operands: once to check them, before anything is written, and once to answer. */
static bool each_operand(lookup *self, bool answering)
{
    const sg_request *request = self->program->request;
    bool ok = true;
    for (int i = 0; ok && i < request->operand_count; i++) {
        const char *operand = request->operands[i];
        if (strcmp(operand, "-") == 0)
            ok = !answering || answer_input(self, STDIN_FILENO, "standard input", answer_ranks);
        else
            ok = parse_rank(self, (sg_text){operand, strlen(operand)}) &&
                 (!answering || answer_rank(self));
    }
    return ok;
}

bool sg_run_unrank(sg_program *program)
{
    int n = program->request->first_n;
    lookup self = {.program = program, .lines = sg_output_lines(&program->output)};
    mpz_init(self.rank);
    bool ok = sg_can_rank(program->family, n) && sg_prepare_counts(program->family, n) &&
              each_operand(&self, false) && sg_start_output(program, NULL) &&
              each_operand(&self, true);
    mpz_clear(self.rank);
    return sg_close_lines(program, &self.lines, ok);
}
