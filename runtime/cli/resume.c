#include "cli/resume.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/hash.h"
#include "system/arguments.h"
#include "system/files.h"
#include "write/write.h"

/* Stored in job files, so this text may not change. The name and the doc fix no bytes. */
static void put_scheme_hash(sg_buffer *job, const sg_scheme *scheme)
{
    sg_buffer text = {0};
    for (int c = 0; c < scheme->color_count; c++) {
        const sg_color *color = &scheme->colors[c];
        sg_put_format(&text, "%s %d %d %d %d %d %" PRIx64 " %s\n", color->name, color->minw,
                      color->maxw == SG_INF ? -1 : color->maxw, color->mintw, color->mindeg,
                      color->maxdeg == SG_INF ? -1 : color->maxdeg, sg_children_of(scheme, c),
                      sg_role_names[color->role]);
    }
    sg_put_format(job, "%016" PRIx64, sg_hash(SG_HASH_START, text.data, text.length));
    job->failed |= text.failed;
    sg_buffer_free(&text);
}

void sg_describe_job(sg_buffer *job, const sg_program *program)
{
    const sg_request *request = program->request;
    const sg_selection *selection = &program->family->selection;
    sg_put_text(job, "schemegen job 1\nscheme ");
    put_scheme_hash(job, selection->scheme);
    sg_put_format(job, "\ntrees %s\nroots %" PRIx64 "\nformat %s\nweights %d:%d\nshard ",
                  sg_kind_names[selection->kind], selection->kind == SG_FREE ? 0 : selection->roots,
                  request->no_lines ? "none" : sg_format_names[request->format], request->first_n,
                  request->last_n);
    sg_put_big_number(job, request->shard);
    sg_put_char(job, '/');
    sg_put_big_number(job, request->shards);
    sg_put_text(job, "\nfrom ");
    sg_put_big_number(job, request->from);
    sg_put_text(job, "\nlimit ");
    if (request->has_limit)
        sg_put_big_number(job, request->limit);
    else
        sg_put_text(job, "none");
    sg_put_char(job, '\n');
}

/* The whole lines at the start of a file. */
typedef struct {
    int descriptor;
    uint64_t lines;
    off_t length;
} prefix;

/* Stops at a zero byte, which a crash of the machine can leave where data never arrived. */
static bool scan(prefix *found)
{
    char chunk[1 << 16];
    for (off_t offset = 0;;) {
        ssize_t got = pread(found->descriptor, chunk, sizeof chunk, offset);
        if (got <= 0)
            return got == 0;
        size_t length = strnlen(chunk, (size_t)got);
        uint32_t newlines = 0;
        for (size_t i = 0; i < length; i++)
            newlines += chunk[i] == '\n';
        found->lines += newlines;
        if (newlines > 0)
            found->length = offset + ((char *)memrchr(chunk, '\n', length) - chunk) + 1;
        if (length < (size_t)got)
            return true;
        offset += got;
    }
}

static bool holds_at(int descriptor, off_t offset, const sg_buffer *expected)
{
    char *bytes = malloc(expected->length);
    bool holds = bytes && offset >= 0 &&
                 pread(descriptor, bytes, expected->length, offset) == (ssize_t)expected->length &&
                 memcmp(bytes, expected->data, expected->length) == 0;
    free(bytes);
    return holds;
}

/* Scans a file, and tells whether its first and last whole lines are the planned ones. */
static bool examine(sg_program *program, const sg_plan *plan, prefix *found, bool *agrees)
{
    if (!scan(found))
        return SG_FAIL_SYSTEM(program->error, "cannot read %s", program->output.name);
    *agrees = mpz_cmp_ui(plan->lines, found->lines) >= 0;
    if (!*agrees || found->lines == 0)
        return true;
    sg_buffer first = {0};
    sg_buffer last = {0};
    if (found->lines > 1)
        sg_put_char(&last, '\n');
    bool ok = sg_planned_line(plan, program, 0, &first) &&
              sg_planned_line(plan, program, found->lines - 1, &last);
    *agrees = ok && holds_at(found->descriptor, 0, &first) &&
              holds_at(found->descriptor, found->length - (off_t)last.length, &last);
    sg_buffer_free(&first);
    sg_buffer_free(&last);
    return ok;
}

static bool accept_whole_file(sg_program *program, const sg_plan *plan, uint64_t *lines_done)
{
    const char *path = program->output.path.data;
    prefix found = {.descriptor = open(path, O_RDONLY | O_CLOEXEC)};
    if (found.descriptor < 0)
        return SG_FAIL_SYSTEM(program->error, "cannot read %s", path);
    bool agrees = false;
    bool ok = examine(program, plan, &found, &agrees);
    agrees = agrees && mpz_cmp_ui(plan->lines, found.lines) == 0 &&
             lseek(found.descriptor, 0, SEEK_END) == found.length;
    close(found.descriptor);
    if (ok && !agrees)
        return SG_FAIL(program->error, SG_ERROR_INPUT,
                       "%s exists, but is not the whole output of this command; remove it, or "
                       "leave out --resume to replace it",
                       path);
    if (ok && !program->request->quiet)
        fprintf(stderr, "%s: %s is whole already\n", program->name, path);
    *lines_done = found.lines;
    return ok;
}

static bool resume_part(sg_program *program, const sg_plan *plan, uint64_t *lines_done)
{
    const sg_output *output = &program->output;
    prefix found = {.descriptor = output->descriptor};
    bool agrees = false;
    if (!examine(program, plan, &found, &agrees))
        return false;
    if (!agrees)
        return SG_FAIL(program->error, SG_ERROR_INPUT,
                       "cannot resume %s: its lines are not the ones that this command writes",
                       output->name);
    *lines_done = found.lines;
    return (ftruncate(found.descriptor, found.length) == 0 &&
            lseek(found.descriptor, found.length, SEEK_SET) == found.length) ||
           SG_FAIL_SYSTEM(program->error, "cannot write to %s", output->name);
}

static bool open_part(sg_program *program, const sg_plan *plan, const sg_buffer *job,
                      uint64_t *lines_done)
{
    sg_output *output = &program->output;
    if (!sg_output_open(output, program->request->quiet))
        return false;
    sg_buffer stored = {0};
    bool has_job = sg_read_file(output->job_path.data, &stored, job->length);
    bool missing = !has_job && errno == ENOENT;
    bool same =
        has_job && stored.length == job->length && memcmp(stored.data, job->data, job->length) == 0;
    sg_buffer_free(&stored);
    if (same)
        return resume_part(program, plan, lines_done);
    if (missing && lseek(output->descriptor, 0, SEEK_END) == 0)
        return sg_output_restart(output, job);
    return SG_FAIL(program->error, SG_ERROR_INPUT,
                   "cannot resume %s: another command wrote it (%s %s); remove it, or leave out "
                   "--resume to start again",
                   output->name, output->job_path.data,
                   has_job ? "has another scheme or other arguments" : "cannot be read");
}

bool sg_resume_output(sg_program *program, const sg_plan *plan, const sg_buffer *job,
                      uint64_t *lines_done)
{
    const sg_output *output = &program->output;
    if (output->direct)
        return SG_FAIL_USAGE(program->error, "--resume needs a regular file, which %s is not",
                             output->name);
    if (job->failed)
        return SG_FAIL_MEMORY(program->error);
    if (access(output->part_path.data, F_OK) == 0)
        return open_part(program, plan, job, lines_done);
    if (access(output->path.data, F_OK) == 0)
        return accept_whole_file(program, plan, lines_done);
    return sg_start_output(program, job);
}
