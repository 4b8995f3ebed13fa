/* The grammar is that of OpenSMILES, with %(N) for rings past 99. Isotopes, counts of hydrogens and
 * stereo marks say nothing of the skeleton, and are skipped. */
#include "read/smiles.h"

#include "base/limits.h"

enum { NONE = -1, RING_NUMBERS = SG_MAX_RANKED_WEIGHT + 1 };

typedef struct {
    const char *at, *end;
    sg_graph *graph;
    int atom;   /* the one that the next is bonded to */
    bool needy; /* an atom must come next, or after a bond a ring's number */
    int *branches, depth;
    int *rings, ring_count, open_rings; /* by number: the atom that has opened it */
    sg_error *error;
} parser;

static char peek(const parser *self, int ahead)
{
    return (char)(self->at + ahead < self->end ? self->at[ahead] : 0);
}

static bool sees_any(const parser *self, int ahead, const char *characters)
{
    return peek(self, ahead) && strchr(characters, peek(self, ahead));
}

static bool is_between(char character, char low, char high)
{
    return character >= low && character <= high;
}

static bool malformed(const parser *self, const char *what)
{
    return self->at == self->end
               ? SG_REJECT(self->error, "bad SMILES: %s at its end", what)
               : SG_REJECT(self->error, "bad SMILES: %s at '%s'", what,
                           sg_excerpt_of(self->at, (size_t)(self->end - self->at)).text);
}

/* Outside brackets, only Cl and Br have two letters. */
static bool carbon(parser *self, bool bracketed)
{
    char first = peek(self, 0);
    bool two = bracketed ? is_between(peek(self, 1), 'a', 'z')
                         : (first == 'C' && peek(self, 1) == 'l') ||
                               (first == 'B' && peek(self, 1) == 'r');
    if (first == 'C' && !two) {
        self->at++;
        return true;
    }
    if (!is_between(first, 'A', 'Z') && !is_between(first, 'a', 'z') && first != '*')
        return malformed(self, "expected an atom");
    return SG_REJECT(self->error,
                     "the %satom '%.*s' is not read: only carbons with single bonds are",
                     is_between(first, 'a', 'z') ? "aromatic " : "", 1 + two, self->at);
}

static void skip_any(parser *self, const char *characters)
{
    while (sees_any(self, 0, characters))
        self->at++;
}

/* bracket_atom = "[" [ isotope ] "C" [ chirality ] [ "H" [ digit ] ] [ ":" class ] "]" */
static bool bracket_atom(parser *self)
{
    self->at++;
    skip_any(self, "0123456789");
    if (!carbon(self, true))
        return false;
    skip_any(self, "@THALSPBO0123456789");
    if (sees_any(self, 0, "+-"))
        return SG_REJECT(self->error, "a charged atom is not read");
    skip_any(self, ":0123456789");
    if (peek(self, 0) != ']')
        return malformed(self, "expected ']'");
    self->at++;
    return true;
}

static bool atom(parser *self)
{
    if (!(peek(self, 0) == '[' ? bracket_atom(self) : carbon(self, false)))
        return false;
    if (self->graph->vertices == SG_MAX_RANKED_WEIGHT)
        return SG_FAIL(self->error, SG_ERROR_LIMIT, "the molecule passes the limit of %d atoms",
                       SG_MAX_RANKED_WEIGHT);
    if (self->atom != NONE)
        sg_add_edge(self->graph, self->atom, self->graph->vertices);
    self->atom = self->graph->vertices++;
    self->needy = false;
    return true;
}

/* ring = digit | "%" digit digit | "%(" digits ")" */
static bool ring(parser *self)
{
    bool marked = peek(self, 0) == '%';
    bool enclosed = marked && peek(self, 1) == '(';
    int length = marked + enclosed;
    int number = 0;
    for (int most = enclosed ? 6 : 1 + 2 * marked;
         length < most && is_between(peek(self, length), '0', '9');)
        number = 10 * number + (peek(self, length++) - '0');
    if ((marked && length < 3) || (enclosed && peek(self, length++) != ')') ||
        number >= RING_NUMBERS)
        return malformed(self, "a wrong number for a ring");
    for (; self->ring_count <= number; self->ring_count++)
        self->rings[self->ring_count] = NONE;
    int *opener = &self->rings[number];
    if (*opener != NONE)
        sg_add_edge(self->graph, *opener, self->atom);
    self->open_rings += *opener == NONE ? 1 : -1;
    *opener = *opener == NONE ? self->atom : NONE;
    self->at += length;
    return true;
}

static bool bond(parser *self)
{
    static const char *const names[] = {"double", "triple", "quadruple", "aromatic"};
    static const char marks[] = "=#$:";
    if (sees_any(self, 0, marks))
        return SG_REJECT(self->error, "the %s bond '%c' is not read: only single bonds are",
                         names[strchr(marks, *self->at) - marks], *self->at);
    self->at++;
    return !self->needy && sees_any(self, 0, "%0123456789") ? ring(self) : atom(self);
}

static bool step(parser *self)
{
    char next = *self->at;
    if (sees_any(self, 0, "-/\\=#$:") && self->atom != NONE)
        return bond(self);
    if (next == '.' && self->atom != NONE) {
        self->at++;
        self->atom = NONE;
        return atom(self);
    }
    if (self->needy || !sees_any(self, 0, "()%0123456789"))
        return atom(self);
    if (next != '(' && next != ')')
        return ring(self);
    if (next == ')' && self->depth == 0)
        return malformed(self, "no branch is open");
    if (next == '(')
        self->branches[self->depth++] = self->atom;
    else
        self->atom = self->branches[--self->depth];
    self->needy = next == '(';
    self->at++;
    return true;
}

bool sg_parse_smiles(sg_graph *graph, sg_text line, sg_buffer *work, sg_error *error)
{
    parser self = {.at = line.start,
                   .end = line.start,
                   .graph = graph,
                   .atom = NONE,
                   .needy = true,
                   .error = error};
    while (self.end < line.start + line.length && !sg_is_blank(*self.end))
        self.end++;
    /* A branch has an atom, so there are no more of them open than rings can have numbers. */
    self.rings = sg_scratch(work, sizeof(int[2][RING_NUMBERS]));
    if (!self.rings)
        return SG_FAIL_MEMORY(error);
    self.branches = self.rings + RING_NUMBERS;
    sg_begin_graph(graph, 0);
    while (self.at < self.end)
        if (!step(&self))
            return false;
    if (self.needy || self.depth > 0 || self.open_rings > 0)
        return malformed(&self, self.needy       ? "expected an atom"
                                : self.depth > 0 ? "a branch is open"
                                                 : "a ring is open");
    return sg_finish_simple_graph(graph, error);
}
