#include "read/objects.h"

#include <errno.h>

#include "base/integers.h"
#include "base/limits.h"
#include "base/words.h"
#include "read/six_bit.h"

/* How far a tree has come. */
typedef struct {
    size_t open_comments;
    char last; /* the last character outside comments that is no blank; 0 at first */
    bool has_content;
    size_t first_word,
        after_equals; /* where the first such character is, and what follows the first `=` */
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
        size_t at = reader->newick.length + taken;
        tree->first_word = tree->last == 0 ? at - 1 : tree->first_word;
        tree->has_content |= tree->last != 0;
        if (quote)
            quote = (char)(character == quote ? 0 : quote);
        else if (character == '[' || tree->open_comments > 0)
            tree->open_comments += (size_t)((character == '[') - (character == ']'));
        else if (character == '\'' || character == '"')
            tree->last = quote = character;
        else if (!sg_is_blank(character))
            tree->last = (char)(character ? character : '?');
        if (tree->last == '=' && tree->after_equals == 0)
            tree->after_equals = at;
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
    if (line.length == 0 || tree->open_comments > 0 || reader->nexus > SG_BETWEEN_BLOCKS)
        return false;
    if (line.start[0] == '(')
        return tree->last != '(' && tree->last != ',';
    if (reader->only_newick || reader->nexus != SG_NO_NEXUS)
        return false;
    bool sparse6 = line.length > 1 && line.start[0] == ':' && line.start[1] >= '?' &&
                   line.start[1] != '[' && !sg_looks_like_newick(reader->scheme, line);
    return sparse6 || (sg_is_whole_graph6(line) &&
                       sg_color_named(reader->scheme, line.start, line.length) < 0);
}

/* Takes a word off the front if it is this one, in any letter case. */
static bool take_keyword(sg_text *text, const char *keyword)
{
    size_t length = strlen(keyword);
    if (text->length < length || !sg_is_word(text->start, length, keyword) ||
        (text->length > length && !sg_is_blank(text->start[length]) &&
         !strchr(";[*'", text->start[length])))
        return false;
    *text = sg_trimmed((sg_text){text->start + length, text->length - length});
    return true;
}

/* Follows the blocks of a NEXUS file. Returns true if the command leaves an object in the text. */
static bool obey(sg_object_reader *reader, const progress *command)
{
    size_t start = sg_min64(command->first_word, reader->text.length);
    sg_text words = {reader->text.start + start, reader->text.length - start};
    if (take_keyword(&words, "begin")) {
        reader->nexus = take_keyword(&words, "trees") ? SG_IN_TREES : SG_IN_OTHER_BLOCK;
        return false;
    }
    if (reader->nexus == SG_BETWEEN_BLOCKS)
        return true;
    if (take_keyword(&words, "end") || take_keyword(&words, "endblock"))
        reader->nexus = SG_BETWEEN_BLOCKS;
    if (reader->nexus != SG_IN_TREES ||
        !(take_keyword(&words, "tree") || take_keyword(&words, "utree")))
        return false;
    if (reader->text.length <= SG_MAX_LINE_BYTES)
        reader->text = (sg_text){reader->text.start + command->after_equals,
                                 reader->text.length - command->after_equals};
    return true;
}

/* Returns false if there was no object, such as a comment or an empty tree. */
static bool read_newick(sg_object_reader *reader)
{
    progress tree = {0};
    reader->newick.length = 0;
    do
        take_newick(reader, &tree);
    while (tree.last != ';' && (tree.last != 0 || tree.open_comments > 0) && next_line(reader) &&
           !starts_another_object(reader, &tree));
    reader->text = (sg_text){reader->newick.data, reader->newick.length};
    if (reader->skips_values && tree.last == ';' && reader->unread.length > 0 &&
        *reader->unread.start == '\t')
        reader->unread.length = 0;
    if (reader->newick.failed)
        reader->lines->failure = ENOMEM;
    if (reader->newick.failed || (tree.last == ';' ? !tree.has_content : tree.last == 0))
        return tree.open_comments > 0;
    return reader->nexus == SG_NO_NEXUS || obey(reader, &tree);
}

/* A header in mid-line is where a file without a final newline met the next one. */
static void take_graph(sg_object_reader *reader)
{
    sg_text line = reader->unread;
    const char *mark =
        reader->lines->too_long || reader->by_lines ? NULL : memchr(line.start, '>', line.length);
    sg_text rest = {mark, mark ? line.length - (size_t)(mark - line.start) : 0};
    if (mark && sg_without_headers(rest).length == rest.length)
        rest.length = 0;
    reader->text = (sg_text){line.start, line.length - rest.length};
    reader->unread = rest;
}

static bool runs_to_semicolon(sg_object_reader *reader)
{
    sg_text words = reader->unread;
    return reader->only_newick || reader->nexus > SG_BETWEEN_BLOCKS ||
           (reader->nexus == SG_BETWEEN_BLOCKS &&
            (*words.start == '[' || take_keyword(&words, "begin"))) ||
           sg_looks_like_newick(reader->scheme, reader->unread);
}

bool sg_next_object(sg_object_reader *reader)
{
    while (reader->lines->failure == 0) {
        if (reader->unread.length == 0 && !next_line(reader))
            return false;
        reader->first_line = reader->last_line = reader->lines->number;
        if (!reader->lines->too_long) {
            reader->unread = sg_without_headers(reader->unread);
            if (!reader->by_lines && take_keyword(&reader->unread, "#NEXUS"))
                reader->nexus = SG_BETWEEN_BLOCKS;
            if (reader->unread.length == 0)
                continue;
            if (!reader->by_lines && runs_to_semicolon(reader)) {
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
