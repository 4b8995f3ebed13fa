"""The manual's definitions, written out as plainly as possible: which trees are valid, their
order, and their graphs. A tree is (colour, weight, sorted tuple of children)."""

import collections
import functools
import itertools
import math
import re

Color = collections.namedtuple("Color", "minw maxw mintw mindeg maxdeg chld role")


class Scheme:
    def __init__(self, source):
        stack = [[]]
        for token in re.findall(r"[()]|[^\s()]+", re.sub(r'"[^"]*"|;.*', "", source)):
            if token == "(":
                stack.append([])
            else:
                item = stack.pop() if token == ")" else token
                stack[-1].append(item)
        clauses = stack[0][0][2:]
        declared = [clause[1:] for clause in clauses if clause[0] == "color"]
        self.names = [color[0] for color in declared]
        self.colors = [self.color({c[0]: c[1:] for c in color[1:]}) for color in declared]
        given = {clause[0]: clause[1:] for clause in clauses}
        self.kind = given.get("trees", ["free"])[0]
        self.roots = {self.names.index(name) for name in given.get("roots", self.names)}
        self.is_cotree = any(color.role in ("join", "union") for color in self.colors)

    def color(self, given):
        def bound(key, default):
            value = given.get(key, [default])[0]
            return math.inf if value == "inf" else int(value)

        return Color(
            bound("minw", 1),
            bound("maxw", bound("minw", 1)),
            bound("mintw", 1),
            bound("mindeg", 0),
            bound("maxdeg", "inf"),
            {self.names.index(name) for name in given.get("chld", [])},
            given.get("as", [None])[0],
        )

    def kinds(self):
        if self.is_cotree:
            return [self.kind]
        colors = list(enumerate(self.colors))
        symmetric = all(a in self.colors[b].chld for a, color in colors for b in color.chld)
        return ["free"] * symmetric + ["rooted", "planted"]

    def is_valid(self, tree, above):
        c, own, children = tree
        color = self.colors[c]
        return (
            color.minw <= own <= color.maxw
            and total(tree) >= color.mintw
            and color.mindeg <= len(children) + above <= color.maxdeg
            and all(child[0] in color.chld and self.is_valid(child, 1) for child in children)
        )

    @functools.cache
    def headed_by(self, c, n, above):
        color = self.colors[c]
        found = set()
        for own, count in itertools.product(range(n + 1), repeat=2):
            if color.minw <= own <= color.maxw and color.mindeg <= count + above <= color.maxdeg:
                for weights in partitions(n - own, count):
                    choices = [
                        [tree for child in color.chld for tree in self.headed_by(child, weight, 1)]
                        for weight in weights
                    ]
                    found |= {(c, own, tuple(sorted(f))) for f in itertools.product(*choices)}
        return [tree for tree in found if self.is_valid(tree, above)]

    def trees(self, n, kind):
        """In rank order, each in its normal form."""
        roots = range(len(self.colors)) if kind == "free" else self.roots
        rooted = [tree for c in roots for tree in self.headed_by(c, n, int(kind == "planted"))]
        if kind != "free":
            return sorted(rooted, key=order)
        valid = [tree for tree in rooted if all(self.is_valid(t, 0) for t in rootings(tree))]
        return sorted({normal(tree, kind) for tree in valid}, key=free_order)

    def read(self, newick):
        """The tree of a line, with its children as they stand."""
        stack = [[]]
        for mark, name, weight in re.findall(r"([()]?)(?:([\w-]+):(\d+))?", newick):
            if mark == "(":
                stack.append([])
            if name:
                children = tuple(stack.pop()) if mark == ")" else ()
                stack[-1].append((self.names.index(name), int(weight), children))
        return stack[0][0]

    def newick(self, tree, rng):
        children = [self.newick(child, rng) for child in rng.sample(tree[2], len(tree[2]))]
        return f"({','.join(children)})" * bool(children) + f"{self.names[tree[0]]}:{tree[1]}"

    def graph(self, tree):
        """The number of vertices and the set of edges, with vertices in preorder."""
        numbers = itertools.count()
        edges = set()

        def join(*parts):
            for a, b in itertools.combinations(parts, 2):
                edges.update((min(u, v), max(u, v)) for u in a for v in b)

        def visit(node, parent_own, parent_role):
            role = self.colors[node[0]].role
            own = [next(numbers) for _ in range(node[1] if role else 1)]
            role = role or "vertex"
            below = [visit(child, own, role) for child in node[2]]
            if role != "union":
                join(*[[v] for v in own])
            if role == parent_role == "vertex":
                join(own, parent_own)
            if role == "block":
                join(own, parent_own, *[child_own for child_own, _ in below])
            if role == "join":
                join(own, *[child_all for _, child_all in below])
            return own, own + [v for _, child_all in below for v in child_all]

        return len(visit(tree, [], None)[1]), edges


def partitions(n, count, least=1):
    if count == 0:
        return [()] if n == 0 else []
    return [(a, *rest) for a in range(least, n + 1) for rest in partitions(n - a, count - 1, a)]


@functools.cache
def total(tree):
    return tree[1] + sum(map(total, tree[2]))


def tidy(tree):
    return (tree[0], tree[1], tuple(sorted(map(tidy, tree[2]))))


def without(tree, index):
    return (tree[0], tree[1], tree[2][:index] + tree[2][index + 1 :])


def rootings(tree, above=()):
    yield (tree[0], tree[1], tuple(sorted(tree[2] + above)))
    for index, child in enumerate(tree[2]):
        yield from rootings(
            child, ((tree[0], tree[1], tuple(sorted(without(tree, index)[2] + above))),)
        )


def normal(tree, kind):
    return min(rootings(tidy(tree))) if kind == "free" else tidy(tree)


def forest_order(forest):
    if not forest:
        return ()
    m = max(map(total, forest))
    heavy = sorted((order(tree) for tree in forest if total(tree) == m), reverse=True)
    return (m, len(heavy), heavy, forest_order([tree for tree in forest if total(tree) < m]))


@functools.cache
def order(tree):
    return (tree[0], tree[1], forest_order(tree[2]))


def free_order(tree):
    n = total(tree)
    centroids = [t for t in rootings(tree) if all(2 * total(child) <= n for child in t[2])]
    if len(centroids) == 1:
        return (1, order(centroids[0]))
    if len(centroids) == 3:
        return (3, order(next(t for t in centroids if [2 * total(c) for c in t[2]] == [n, n])))
    root = centroids[0]
    index = [2 * total(child) for child in root[2]].index(n)
    a, b = sorted([order(root[2][index]), order(without(root, index))])
    return (2, a[0], b[0], (b, a) if a[0] == b[0] else (a, b))
