/* The commands of a scheme's program. Each returns false with the family's error filled in. */
#ifndef SG_CLI_COMMANDS_H
#define SG_CLI_COMMANDS_H

#include "cli/output.h"
#include "cli/request.h"
#include "family/family.h"

typedef struct {
    const char *name;
    const sg_request *request;
    sg_family *family;
    sg_error *error;
    sg_output output;
    uint64_t rejected; /* lines of input */
} sg_program;

bool sg_run_count(sg_program *program);
bool sg_run_enum(sg_program *program);
bool sg_run_unrank(sg_program *program);
bool sg_run_rank(sg_program *program);
bool sg_run_sample(sg_program *program);
bool sg_run_draw(sg_program *program);

/* Opens the output afresh. A command does this last, so that a refusal leaves no file behind. */
bool sg_start_output(sg_program *program, const sg_buffer *job);

/* Adds a tree's line in the requested format. Returns as sg_lines_added does. */
bool sg_add_tree_line(sg_lines *lines, const sg_request *request, const sg_tree *tree);

/* Writes what is left in the lines unless a write has failed, and frees them. */
bool sg_close_lines(sg_program *program, sg_lines *lines, bool ok);

#endif
