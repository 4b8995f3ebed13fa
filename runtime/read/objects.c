#include "read/objects.h"

#include <errno.h>

#include "base/limits.h"
#include "read/six_bit.h"

/* How far a tree has come. */
typedef struct {
    size_t open_comments;
    char last; /* the last character outside comments that is no blank; 0 at first */
} progress;

static bool next_line(sg_object_reader *reader)
{
    bool more = sg_read_line(reader->lines);
    reader->unread = (sg_text){reader->lines->line.data, more ? reader->lines->line.length : 0};
    return more;
}

/* Takes the unread text up to the tree's `;`, or all of it. A quote ends with its line. */
static void take_newick(sg_object_reader *reader, progress *tree)
{
    size_t taken = 0;
    for (char quote = 0; taken < reader->unread.length && tree->last != ';';) {
        char character = reader->unread.start[taken++];
        if (quote)
            quote = (char)(character == quote ? 0 : quote);
        else if (character == '[' || tree->open_comments > 0)
            tree->open_comments += (size_t)((character == '[') - (character == ']'));
        else if (character == '\'' || character == '"')
            tree->last = quote = character;
        else if (!sg_is_blank(character))
            tree->last = (char)(character ? character : '?');
    }
    if (reader->newick.length <= SG_MAX_LINE_BYTES) {
        sg_put_bytes(&reader->newick, reader->unread.start, taken);
        sg_put_char(&reader->newick, ' ');
    }
    if (taken > 0)
        reader->last_line = reader->lines->number;
    reader->unread = (sg_text){reader->unread.start + taken, reader->unread.length - taken};
}

/* A tree that lacks its end must not swallow the objects after it. */
static bool starts_another_object(const sg_object_reader *reader, const progress *tree)
{
    sg_text line = sg_without_headers(reader->unread);
    if (reader->lines->too_long)
        return true;
    if (line.length == 0 || tree->open_comments > 0)
        return false;
    if (line.start[0] == '(')
        return tree->last != '(' && tree->last != ',';
    bool sparse6 = line.length > 1 && line.start[0] == ':' && line.start[1] >= '?' &&
                   line.start[1] != '[' && !sg_looks_like_newick(reader->scheme, line);
    return sparse6 || (sg_is_whole_graph6(line) &&
                       sg_color_named(reader->scheme, line.start, line.length) < 0);
}

/* Returns false if there was nothing but comments. */
static bool read_newick(sg_object_reader *reader)
{
    progress tree = {0};
    reader->newick.length = 0;
    do
        take_newick(reader, &tree);
    while (tree.last != ';' && (tree.last != 0 || tree.open_comments > 0) && next_line(reader) &&
           !starts_another_object(reader, &tree));
    reader->text = (sg_text){reader->newick.data, reader->newick.length};
    if (reader->newick.failed)
        reader->lines->failure = ENOMEM;
    return tree.last != 0 || tree.open_comments > 0;
}

/* A header in mid-line is where a file without a final newline met the next one. */
static void take_graph(sg_object_reader *reader)
{
    sg_text line = reader->unread;
    const char *mark = reader->lines->too_long ? NULL : memchr(line.start, '>', line.length);
    sg_text rest = {mark, mark ? line.length - (size_t)(mark - line.start) : 0};
    if (mark && sg_without_headers(rest).length == rest.length)
        rest.length = 0;
    reader->text = (sg_text){line.start, line.length - rest.length};
    reader->unread = rest;
}

bool sg_next_object(sg_object_reader *reader)
{
    while (reader->lines->failure == 0) {
        if (reader->unread.length == 0 && !next_line(reader))
            return false;
        reader->first_line = reader->last_line = reader->lines->number;
        if (!reader->lines->too_long) {
            reader->unread = sg_without_headers(reader->unread);
            if (reader->unread.length == 0)
                continue;
            if (sg_looks_like_newick(reader->scheme, reader->unread)) {
                if (read_newick(reader))
                    return reader->lines->failure == 0;
                continue;
            }
        }
        take_graph(reader);
        return true;
    }
    return false;
}
