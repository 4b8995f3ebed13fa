/* Taking up an `enum -o FILE` that was cut short. */
#ifndef SG_CLI_RESUME_H
#define SG_CLI_RESUME_H

#include "cli/plan.h"

/* The text of FILE.part.job: all that fixes the bytes of the output. */
void sg_describe_job(sg_buffer *job, const sg_program *program);

/* Opens the output after its last whole line, and tells how many lines it has. If FILE is whole
 * already, the output stays closed. What does not belong to this job is left untouched. */
bool sg_resume_output(sg_program *program, const sg_plan *plan, const sg_buffer *job,
                      uint64_t *lines_done);

#endif
