"""Shipped and random schemes against the definition."""

import itertools
import random

from definition import Scheme, normal, rootings
from support import BRIEF, RANDOM, ROOT, Case, generated, generic, has_joints, lines, output, text

PLAIN = [path for path in RANDOM if not has_joints(path)]
ENOUGH_TREES = 60


def graph6(n, edges):
    bits = "".join("01"[(u, v) in edges] for v in range(n) for u in range(v))
    sixes = [bits[at : at + 6].ljust(6, "0") for at in range(0, len(bits), 6)]
    return "".join(chr(63 + value) for value in [n] + [int(six, 2) for six in sixes])


class BruteForce(Case):
    def check(self, path, kind, enough):
        scheme = Scheme(path.read_text())
        expected = [[]]
        while len(expected) <= 8 and len(expected[-1]) < enough:
            expected.append(scheme.trees(len(expected), kind))
        top = len(expected) - 1
        program = [*generic(path), f"--{kind}", "-q"]
        everything = [tree for trees in expected for tree in trees]
        note = f"{kind} {path.read_text()}"

        def normal_forms(newicks):
            return [normal(scheme.read(line), kind) for line in newicks]

        counts = [f"{n} {len(trees)}" for n, trees in enumerate(expected)]
        self.assert_same(lines(*program, "count", f"0:{top}"), counts, note)
        listed = lines(*program, "enum", f"0:{top}", "-f", "newick")
        self.assert_same(normal_forms(listed), everything, note)
        graphs = [graph6(*scheme.graph(scheme.read(line))) for line in listed]
        self.assert_same(lines(*program, "enum", f"0:{top}", "-f", "graph6"), graphs, note)

        rng = random.Random(1)
        hung = [rng.choice(list(rootings(t))) if kind == "free" else t for t in everything]
        ranks = [f"{n} {i}" for n, trees in enumerate(expected) for i in range(len(trees))]
        shuffled = text(scheme.newick(tree, rng) + ";" for tree in hung)
        self.assert_same(lines(*program, "rank", stdin=shuffled), ranks, note)

        n = max(range(top + 1), key=lambda weight: len(expected[weight]))
        if expected[n]:
            indices = text(range(len(expected[n])))
            unranked = lines(*program, "unrank", n, "-", "-f", "newick", stdin=indices)
            self.assert_same(normal_forms(unranked), expected[n], note)
            samples = lines(*program, "sample", n, "-k", 40, "--seed", 1, "-f", "newick")
            self.assertEqual(len(samples), 40)
            self.assertLessEqual(set(samples), set(unranked), note)
        return len(everything)

    def test_shipped_schemes(self):
        for path in itertools.filterfalse(has_joints, (ROOT / "schemes").glob("*.scm")):
            for kind in Scheme(path.read_text()).kinds():
                self.check(path, kind, 2 * ENOUGH_TREES)

    def test_random_schemes(self):
        paths = PLAIN[::8] if BRIEF else PLAIN
        sizes = [
            self.check(path, kind, ENOUGH_TREES)
            for path in paths
            for kind in Scheme(path.read_text()).kinds()
        ]
        self.assertGreater(sum(size >= ENOUGH_TREES for size in sizes), len(paths))

    def test_random_schemes_through_the_compiler(self):
        for path in PLAIN[: 6 if BRIEF else 24]:
            for kind in Scheme(path.read_text()).kinds():
                for command in (
                    ["count", "0:40"],
                    ["enum", "1:9", "--limit", 5000],
                    ["enum", 22, "2/5", "--limit", 500, "-f", "newick", "--lists", 0],
                ):
                    self.assert_same(
                        output(*generated(path), *command, f"--{kind}"),
                        output(*generic(path), *command, f"--{kind}"),
                        (path, kind, command),
                    )
