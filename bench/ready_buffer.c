/* The limit on any enumerator: writes this many bytes to standard output from a ready buffer, in
 * the same pieces and with the same pipe size as a scheme's program. */
#include "base/integers.h"
#include "cli/output.h"
#include "system/arguments.h"
#include "system/process.h"

static bool write_bytes(sg_output *output, uint64_t bytes)
{
    sg_lines lines = sg_output_lines(output);
    char *room = sg_buffer_room(&lines.text, lines.flush_at);
    if (!room)
        return SG_FAIL_MEMORY(output->error);
    memset(room, '?', lines.flush_at);
    bool ok = true;
    while (ok && bytes > 0) {
        lines.text.length = sg_min64(bytes, lines.flush_at);
        bytes -= lines.text.length;
        ok = sg_output_write(output, &lines);
    }
    sg_buffer_free(&lines.text);
    return ok;
}

int main(int argc, char **argv)
{
    sg_error error;
    sg_output output;
    uint64_t bytes = 0;
    const char *given = argc == 2 ? argv[1] : "";
    bool ok = sg_parse_bounded(&bytes, given, strlen(given), "the number of bytes", UINT64_MAX,
                               SG_ERROR_ARGUMENT, &error) &&
              sg_output_plan(&output, NULL, &error) && sg_output_open(&output, true) &&
              write_bytes(&output, bytes);
    return ok ? 0 : sg_report("ready_buffer", &error);
}
