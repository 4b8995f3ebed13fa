"""The shipped measures, computed plainly on a finished graph."""

import functools
import itertools
import math


class Graph:
    def __init__(self, line):
        """From a line of the format `edges`."""
        self.n, _, *ends = map(int, line.split())
        self.edges = list(zip(ends[::2], ends[1::2]))
        self.around = [set() for _ in range(self.n)]
        for u, v in self.edges:
            self.around[u].add(v)
            self.around[v].add(u)
        self.degrees = [len(each) for each in self.around]

    def distances(self, start):
        found, front = {start: 0}, [start]
        for u in front:
            for v in self.around[u] - found.keys():
                found[v] = found[u] + 1
                front.append(v)
        return [found[v] for v in range(self.n)]

    def sets(self, joined):
        """The cliques, or the independent sets."""
        found = [frozenset()]
        for v in range(self.n):
            fits = frozenset(self.around[v]).issuperset if joined else self.around[v].isdisjoint
            found += [each | {v} for each in found if fits(each)]
        return found

    @functools.cached_property
    def independent(self):
        return self.sets(False)

    def matchings(self):
        found = [frozenset()]
        for edge in self.edges:
            found += [each | set(edge) for each in found if each.isdisjoint(edge)]
        return found

    def over_edges(self, term):
        return [term(self.degrees[u], self.degrees[v]) for u, v in self.edges]


def polynomial(graph):
    sizes = sorted(map(len, graph.independent))
    return ",".join(str(len(list(run))) for _, run in itertools.groupby(sizes))


def is_maximal(graph, chosen):
    return all(v in chosen or graph.around[v] & chosen for v in range(graph.n))


def real(terms):
    return f"{math.fsum(terms):.9f}"


PLAIN = {
    "abc": lambda g: real(g.over_edges(lambda u, v: math.sqrt((u + v - 2) / (u * v)))),
    "clique": lambda g: max(map(len, g.sets(True))),
    "diameter": lambda g: max(max(g.distances(v)) for v in range(g.n)),
    "edges": lambda g: len(g.edges),
    "height": lambda g: max(g.distances(0)),
    "independence": lambda g: max(map(len, g.independent)),
    "independence-polynomial": polynomial,
    "independent-sets": lambda g: len(g.independent),
    "leaves": lambda g: g.degrees.count(1),
    "matching": lambda g: max(map(len, g.matchings())) // 2,
    "matchings": lambda g: len(g.matchings()),
    "max-degree": lambda g: max(g.degrees),
    "maximal-independent-sets": lambda g: sum(is_maximal(g, each) for each in g.independent),
    "randic": lambda g: real(g.over_edges(lambda u, v: 1 / math.sqrt(u * v))),
    "wiener": lambda g: sum(sum(g.distances(v)) for v in range(g.n)) // 2,
    "zagreb2": lambda g: sum(g.over_edges(lambda u, v: u * v)),
}
