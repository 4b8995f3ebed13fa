"""Ports, shapes and components as the manual defines them, written out as plainly as possible.

A tree is (colour, weight, shape, ends). An end is (slot, child), with () for the parent. A slot is
a place, or the position of a port among the named ones, after which comes the main one."""

import collections
import functools
import itertools
import math
import re

from definition import partitions

Color = collections.namedtuple("Color", "minw maxw mintw role ports shapes")
Port = collections.namedtuple("Port", "name mindeg maxdeg chld")


def edges_of(graph6):
    bits = "".join(f"{ord(character) - 63:06b}" for character in graph6[1:])
    pairs = [(u, v) for v in range(ord(graph6[0]) - 63) for u in range(v)]
    return frozenset(frozenset(pair) for pair, bit in zip(pairs, bits) if bit == "1")


@functools.cache
def cycle(size):
    return frozenset(frozenset((place, (place + 1) % size)) for place in range(size))


@functools.cache
def automorphisms(edges):
    size = len(frozenset().union(*edges))
    found = [()]
    for v in range(size):
        found = [
            (*g, image)
            for g in found
            for image in set(range(size)) - set(g)
            if all((frozenset((u, v)) in edges) == (frozenset((g[u], image)) in edges) for u in range(v))
        ]
    return found


@functools.cache
def total(tree):
    return tree[1] + sum(total(child) for _, child in tree[3] if child)


def bound(given, key, default):
    value = given.get(key, [default])[0]
    return math.inf if value == "inf" else int(value)


class Scheme:
    def __init__(self, source):
        stack = [[]]
        for token in re.findall(r'"[^"]*"|;.*|[()]|[^\s()]+', source):
            if token == "(":
                stack.append([])
            elif token[0] != ";":
                item = stack.pop() if token == ")" else token.strip('"')
                stack[-1].append(item)
        clauses = stack[0][0][2:]
        declared = [clause[1:] for clause in clauses if clause[0] == "color"]
        self.names = [color[0] for color in declared]
        self.colors = [self.color(color[0], color[1:]) for color in declared]
        named = [port.name for color in self.colors for port in color.ports[:-1]]
        self.entries = self.names + named
        self.ports = {port.name: (c, p) for c, each in enumerate(self.colors) for p, port in enumerate(each.ports)}
        given = {clause[0]: clause[1:] for clause in clauses}
        self.kind = given.get("trees", ["free"])[0]
        self.roots = [self.names.index(name) for name in given.get("roots", self.names)]

    def color(self, name, clauses):
        def port(name, clauses):
            given = {clause[0]: clause[1:] for clause in clauses}
            return Port(name, bound(given, "mindeg", 0), bound(given, "maxdeg", "inf"), given.get("chld", []))

        given = {clause[0]: clause[1:] for clause in clauses}
        named = [port(f"{name}.{clause[1]}", clause[2:]) for clause in clauses if clause[0] == "port"]
        minw = bound(given, "minw", 1)
        role = given.get("as", [None])[0]
        ports = [*named, port(name, clauses)]
        return Color(minw, bound(given, "maxw", minw), bound(given, "mintw", 1), role, ports, given.get("shape"))

    def kinds(self):
        if any(color.role in ("join", "union") for color in self.colors):
            return [self.kind]
        chld = {port.name: port.chld for color in self.colors for port in color.ports}
        return ["free"] * all(a in chld[b] for a in chld for b in chld[a]) + ["rooted", "planted"]

    def edges(self, tree):
        shapes = self.colors[tree[0]].shapes
        return cycle(len(tree[3])) if shapes == ["cycle"] else edges_of(shapes[tree[2]])

    def images(self, tree):
        if not self.colors[tree[0]].shapes:
            return [tuple(sorted(tree[3]))]
        return [tuple(sorted((g[slot], child) for slot, child in tree[3])) for g in automorphisms(self.edges(tree))]

    def node(self, *tree):
        """The same for all placements that are one tree."""
        return (*tree[:3], min(self.images(tree)))

    def placements(self, c, branches, above):
        port = self.colors[c].ports[0]
        size = len(branches) + above
        listed = self.colors[c].shapes
        shapes = (
            [0] * (size >= 3) if listed == ["cycle"] else [i for i, s in enumerate(listed) if ord(s[0]) - 63 == size]
        )
        for shape in shapes * (port.mindeg <= size <= port.maxdeg):
            for order in set(itertools.permutations(branches + ((),) * above)):
                yield self.node(c, 0, shape, tuple(enumerate(order)))

    @functools.cache
    def forests(self, entries, n, least, most):
        found = set()
        for count in range(max(least, 0), min(most, n) + 1):
            for weights in partitions(n, count):
                choices = [[t for name in entries for t in self.headed_by(name, w, 1)] for w in weights]
                found |= {tuple(sorted(forest)) for forest in itertools.product(*choices)}
        return found

    @functools.cache
    def headed_by(self, entry, n, above):
        c, hung = self.ports[entry]
        color = self.colors[c]
        if n < color.mintw:
            return set()
        if color.shapes:
            has_edge = color.ports[0].mindeg <= 2 and "A_" in color.shapes
            forests = self.forests(tuple(color.ports[0].chld), n, 3 - has_edge - above, n)
            return {tree for forest in forests for tree in self.placements(c, forest, above)}
        found = set()
        for own, *split in itertools.product(range(n + 1), repeat=len(color.ports)):
            split.append(n - own - sum(split))
            ranges = [
                (port.mindeg - (above and p == hung), port.maxdeg - (above and p == hung))
                for p, port in enumerate(color.ports)
            ]
            if not color.minw <= own <= color.maxw or any(w < max(least, 0) for w, (least, _) in zip(split, ranges)):
                continue
            choices = [self.forests(tuple(port.chld), w, *r) for port, w, r in zip(color.ports, split, ranges)]
            for forests in itertools.product(*choices):
                ends = [(p, child) for p, forest in enumerate(forests) for child in forest]
                found.add(self.node(c, own, 0, (*ends, *[(hung, ())] * above)))
        return found

    def without(self, tree, index):
        """The branch that a child sees."""
        return self.node(*tree[:3], tuple((s, () if i == index else t) for i, (s, t) in enumerate(tree[3])))

    def rootings(self, tree, above=()):
        whole = self.node(*tree[:3], tuple((slot, child or above) for slot, child in tree[3]))
        yield whole
        for slot, child in tree[3]:
            if child:
                ends = [(s, t or above) for s, t in tree[3]]
                ends[ends.index((slot, child))] = (slot, ())
                yield from self.rootings(child, self.node(*tree[:3], tuple(ends)))

    def is_heavy_enough(self, tree):
        return total(tree) >= self.colors[tree[0]].mintw and all(self.is_heavy_enough(t) for _, t in tree[3] if t)

    def entry(self, tree):
        color = self.colors[tree[0]]
        slots = [slot for slot, child in tree[3] if not child and not color.shapes]
        return self.entries.index(color.ports[slots[0] if slots else -1].name)

    def forest_order(self, forest, order):
        if not forest:
            return ()
        m = max(map(total, forest))
        heavy = sorted((order(tree) for tree in forest if total(tree) == m), reverse=True)
        return (m, len(heavy), heavy, self.forest_order([tree for tree in forest if total(tree) < m], order))

    @functools.cache
    def order(self, tree):
        color = self.colors[tree[0]]
        if not color.shapes:
            forests = [[t for slot, t in tree[3] if t and slot == p] for p in range(len(color.ports))]
            split = [sum(map(total, forest)) for forest in forests]
            return (self.entry(tree), tree[1], split, [self.forest_order(forest, self.order) for forest in forests])
        copies = collections.Counter(child for _, child in tree[3] if child)
        classes = sorted(copies, key=lambda child: (total(child), self.order(child)), reverse=True)
        wiring = min(
            [sum(1 << s for s, t in ends if t == each) for each in [(), *classes]] for ends in self.images(tree)
        )
        sizes = [(total(child), copies[child]) for child in classes]
        return (self.entry(tree), 0, sizes, tree[2], wiring, [self.order(child) for child in classes])

    @functools.cache
    def free_order(self, tree):
        n = total(tree)
        centroids = [t for t in self.rootings(tree) if all(2 * total(child) <= n for _, child in t[3])]
        if len(centroids) == 1:
            return (1, self.order(centroids[0]))
        if len(centroids) == 3:
            middle = next(t for t in centroids if [2 * total(child) for _, child in t[3]] == [n, n])
            return (3, middle[0], sorted((self.order(child) for _, child in middle[3]), reverse=True))
        root = centroids[0]
        index = [2 * total(child) for _, child in root[3]].index(n)
        a, b = sorted([self.order(root[3][index][1]), self.order(self.without(root, index))])
        return (2, a[0], b[0], (b, a) if a[0] == b[0] else (a, b))

    @functools.cache
    def normal(self, tree, kind):
        return min(self.rootings(tree)) if kind == "free" else tree

    @functools.cache
    def trees(self, n, kind):
        roots = self.names if kind == "free" else [self.names[c] for c in self.roots]
        rooted = {tree for name in roots for tree in self.headed_by(name, n, int(kind == "planted"))}
        if kind == "free":
            return {self.normal(t, kind) for t in rooted if all(map(self.is_heavy_enough, self.rootings(t)))}
        return rooted

    def objects(self, n, kind, components):
        """In rank order, each as the sorted tuple of its components."""
        found = {
            tuple(sorted(forest))
            for count in components
            for weights in partitions(n, count)
            for forest in itertools.product(*(self.trees(weight, kind) for weight in weights))
        }
        return sorted(found, key=lambda f: self.forest_order(f, self.free_order if kind == "free" else self.order))

    def read(self, newick, kind):
        """The components of a line, with their children as they stand."""
        stack = [[]]
        for mark, name, at, weight in re.findall(r"([()]?)(?:([\w.-]+)(?:@(\w+))?:(\d+))?", newick):
            if mark == "(":
                stack.append([])
            children = stack.pop() if mark == ")" else []
            stack[-1] += [(name, at, int(weight), children)] if name else children
        return [self.build(root, kind == "planted") for root in stack[0]]

    def build(self, written, above):
        name, _, weight, children = written
        entry, shape = (name, 0) if name in self.ports else name.split(".")
        c, hung = self.ports[entry]
        color = self.colors[c]
        if color.shapes:
            slots = [int(child[1] or i) for i, child in enumerate(children)]
            hung = min(set(range(len(children) + 1)) - set(slots))
        else:
            slots = [self.ports[f"{self.names[c]}.{child[1]}".rstrip(".")][1] for child in children]
        ends = [(slot, self.build(child, True)) for slot, child in zip(slots, children)]
        return (c, weight, int(shape), (*ends, *[(hung, ())] * above))

    def tidy(self, tree):
        return tree and self.node(*tree[:3], tuple((slot, self.tidy(child)) for slot, child in tree[3]))

    def newick(self, tree, rng, at=""):
        """With the children in any order, and in any of the placements."""
        color = self.colors[tree[0]]
        ends = [(slot, child) for slot, child in rng.choice(self.images(tree)) if child]
        slots = range(len(tree[3])) if color.shapes else [port.name.partition(".")[2] for port in color.ports]
        children = [self.newick(t, rng, f"@{slots[s]}".rstrip("@")) for s, t in rng.sample(ends, len(ends))]
        shape = f".{tree[2]}" * (color.shapes not in (None, ["cycle"]))
        return f"({','.join(children)})" * bool(children) + f"{self.entries[self.entry(tree)]}{shape}{at}:{tree[1]}"

    def passes(self, tree, a, b):
        color = self.colors[tree[0]]
        if color.shapes:
            return frozenset((a, b)) in self.edges(tree)
        return 0 in (a, b) if color.role == "star" else color.role in ("block", "join", "clique")

    def graph(self, components):
        """The number of vertices and the set of edges, with vertices in preorder."""
        numbers = itertools.count()
        edges = set()

        def visit(tree):
            """Gives the vertices that the node's parent sees."""
            role = self.colors[tree[0]].role
            own = [next(numbers) for _ in range(tree[1] if role else 1)]
            seen = [(slot, visit(child)) for slot, child in tree[3] if child]
            if role != "union":
                edges.update(itertools.combinations(own, 2))
                edges.update((u, v) for u in own for _, below in seen for v in below)
            for (a, first), (b, second) in itertools.combinations(seen, 2):
                edges.update(itertools.product(first, second) if self.passes(tree, a, b) else ())
            up = next((slot for slot, child in tree[3] if not child), None)
            return own + [v for slot, below in seen if role == "union" or self.passes(tree, up, slot) for v in below]

        for component in components:
            visit(component)
        return next(numbers), edges
