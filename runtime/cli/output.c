#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system/files.h"

/* Small enough to stay in the processor's cache, large enough to make system calls rare. */
enum { FLUSH_BYTES = 256 << 10, PIPE_BYTES = 1 << 20 };

static bool is_open_as(int descriptor, const struct stat *file)
{
    struct stat opened;
    return fstat(descriptor, &opened) == 0 && opened.st_dev == file->st_dev &&
           opened.st_ino == file->st_ino;
}

bool sg_output_plan(sg_output *output, const char *path, bool quiet, sg_error *error)
{
    *output = (sg_output){.descriptor = -1,
                          .name = path ? path : "standard output",
                          .progress = sg_progress_start(quiet),
                          .error = error};
    struct stat file;
    bool exists = path && stat(path, &file) == 0;
    output->direct =
        !path || (exists && (!S_ISREG(file.st_mode) || is_open_as(STDOUT_FILENO, &file)));
    if (!path || (exists && is_open_as(STDOUT_FILENO, &file)))
        return true;
    /* The rename must replace the file behind a link, not the link. */
    char *target = exists && !output->direct ? realpath(path, NULL) : NULL;
    struct stat link;
    if (target && lstat(path, &link) == 0 && S_ISLNK(link.st_mode))
        path = target;
    sg_put_format(&output->path, "%s", path);
    sg_put_format(&output->part_path, "%s.part", path);
    sg_put_format(&output->job_path, "%s.part.job", path);
    free(target);
    return !(output->path.failed || output->part_path.failed || output->job_path.failed) ||
           SG_FAIL_MEMORY(error);
}

static bool open_directly(sg_output *output)
{
    output->descriptor =
        output->path.data ? open(output->path.data, O_WRONLY | O_CLOEXEC) : STDOUT_FILENO;
    if (output->descriptor < 0)
        return SG_FAIL_SYSTEM(output->error, "cannot write to %s", output->name);
    fcntl(output->descriptor, F_SETPIPE_SZ, PIPE_BYTES); /* fails harmlessly if it is no pipe */
    return true;
}

static bool open_part(sg_output *output)
{
    const char *part = output->part_path.data;
    output->descriptor = open(part, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (output->descriptor < 0)
        return SG_FAIL_SYSTEM(output->error, "cannot write to %s", part);
    /* Some network file systems have no locks. The holder may also have just renamed the file. */
    bool taken = flock(output->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    struct stat file;
    if (taken || stat(part, &file) != 0 || !is_open_as(output->descriptor, &file))
        return SG_FAIL(output->error, SG_ERROR_SYSTEM, "another run is writing %s", part);
    output->name = part;
    return true;
}

bool sg_output_open(sg_output *output)
{
    if (!(output->direct ? open_directly(output) : open_part(output)))
        return false;
    output->progress.with_data = isatty(output->descriptor);
    output->progress.started = sg_seconds();
    return true;
}

/* In this order, a kill at any moment leaves no data beside another command's job. */
bool sg_output_restart(sg_output *output, const sg_buffer *job)
{
    if (output->direct)
        return true;
    const char *job_path = output->job_path.data;
    if (unlink(job_path) != 0 && errno != ENOENT)
        return SG_FAIL_SYSTEM(output->error, "cannot remove %s", job_path);
    struct stat file;
    if (fstat(output->descriptor, &file) != 0 ||
        (file.st_size > 0 && ftruncate(output->descriptor, 0) != 0))
        return SG_FAIL_SYSTEM(output->error, "cannot write to %s", output->name);
    return !job || sg_replace_file(job_path, job, false, output->error);
}

bool sg_output_write(sg_output *output, sg_lines *lines)
{
    if (lines->text.failed)
        return SG_FAIL_MEMORY(output->error);
    if (lines->text.length > 0)
        sg_progress_make_way(&output->progress);
    if (!sg_write_all(output->descriptor, lines->text.data, lines->text.length)) {
        output->closed_pipe = errno == EPIPE;
        return SG_FAIL_SYSTEM(output->error, "cannot write to %s", output->name);
    }
    sg_progress_add(&output->progress, lines->count);
    lines->text.length = 0;
    lines->count = 0;
    return !lines->refusal || SG_FAIL(output->error, SG_ERROR_INPUT, "%s", lines->refusal);
}

static bool flush_to_output(sg_lines *lines)
{
    return sg_output_write(lines->context, lines);
}

sg_lines sg_output_lines(sg_output *output)
{
    return (sg_lines){.flush = flush_to_output, .flush_at = FLUSH_BYTES, .context = output};
}

bool sg_output_cut(sg_output *output, off_t length)
{
    return (ftruncate(output->descriptor, length) == 0 &&
            lseek(output->descriptor, length, SEEK_SET) == length) ||
           SG_FAIL_SYSTEM(output->error, "cannot write to %s", output->name);
}

bool sg_output_sync(sg_output *output)
{
    return fsync(output->descriptor) == 0 || errno == EINVAL ||
           SG_FAIL_SYSTEM(output->error, "cannot write to %s", output->name);
}

bool sg_output_finish(sg_output *output)
{
    if (output->direct)
        return true;
    /* A full disk may show only now, and a crash must not leave a short file under the name. */
    if (output->descriptor >= 0 && !sg_output_sync(output))
        return false;
    if (output->descriptor >= 0 && rename(output->part_path.data, output->path.data) != 0)
        return SG_FAIL_SYSTEM(output->error, "cannot rename %s to %s", output->part_path.data,
                              output->path.data);
    unlink(output->job_path.data);
    return true;
}

void sg_output_free(sg_output *output)
{
    if (output->descriptor >= 0 && output->path.data)
        close(output->descriptor);
    sg_buffer_free(&output->path);
    sg_buffer_free(&output->part_path);
    sg_buffer_free(&output->job_path);
}
