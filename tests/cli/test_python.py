"""The Python module, against networkx, Sage and the command line."""

import collections
import concurrent.futures
import itertools
import multiprocessing
import os
import pickle
import sys
import textwrap
import threading
import unittest.mock

import networkx
import numpy
from support import BUILD, Case, attempt, canonical, generic, lines, table

sys.path.insert(0, str(BUILD / "python"))

import schemegen  # noqa: E402
from schemegen import Family  # noqa: E402

SIZE = "(measure size (field s (vertex 1) (union join hang (+ a.s b.s))) (value (* {} s)))"


def in_fresh_python(source):
    return attempt(sys.executable, "-B", "-c", textwrap.dedent(source), env={"PYTHONPATH": str(BUILD / "python")})


def loaded_measures():
    with open("/proc/self/maps") as maps:
        return len({line.split()[-1] for line in maps if "measure.so" in line})


def last_line(family):
    return family[-1].text()


class Peers(Case):
    def test_networkx(self):
        for n in 2, 7, 12:
            trees = Family("gray", n)
            self.assertEqual(sorted(map(trees.rank, networkx.nonisomorphic_trees(n))), list(range(len(trees))))
            graphs = [tree.to_networkx() for tree in trees]
            self.assertEqual(trees.tally("diameter"), collections.Counter(map(networkx.diameter, graphs)))
            self.assertEqual([t.value("wiener") for t in trees], list(map(networkx.wiener_index, graphs)))
        self.assertEqual(Family("gray", 1)[0].to_networkx().order(), 1)
        self.assertNotIn(networkx.cycle_graph(5), Family("gray", 5))
        self.assertIn(networkx.relabel_nodes(networkx.cycle_graph(5), str), Family("cactus", 5))

    def test_sage(self):
        first = Family("gray", 9)[0].to_sage()
        from sage.graphs.graph_generators import graphs

        self.assertTrue(first.is_isomorphic(graphs.StarGraph(8)))
        for family, theirs in (
            (Family("gray", 10), graphs.trees(10)),
            (Family("cograph", 7, components="any"), graphs.cographs(7)),
        ):
            theirs = list(theirs)
            self.assertEqual(sorted(map(family.rank, theirs)), list(range(family.size)))
            ours = [tree.to_sage().graph6_string() for tree in family]
            self.assertEqual(sorted(canonical(ours)), sorted(canonical(graph.graph6_string() for graph in theirs)))

    def test_the_command_line(self):
        for name, options, words in [
            ("block", {}, []),
            ("cactus", {"kind": "rooted", "roots": "point"}, ["--rooted", "--root", "point"]),
            ("ptolemaic", {"components": (2, None)}, ["--components", "2:"]),
        ]:
            family, program = Family(name, 8, **options), [*generic(name), *words]
            for form in "graph6", "newick", "edges":
                self.assert_same([tree.text(form) for tree in family], lines(*program, "enum", 8, "-f", form), name)
            drawn = list(family.samples(5, seed=3))
            self.assertEqual([tree.text() for tree in drawn], lines(*program, "sample", 8, "-k", 5, "--seed", 3))
            self.assertEqual([family[tree.rank] for tree in drawn], drawn)
            self.assertEqual(
                [t.text() for t in family.maximize("randic")], lines(*program, "enum", 8, "--max", "randic")
            )


class Sequences(Case):
    def test_slices_are_those_of_a_list(self):
        trees = Family("gray", 9)
        every = list(trees)
        self.assertEqual([tree.rank for tree in every], list(range(47)))
        for part in itertools.starmap(slice, itertools.product([None, 3, -5, 60], [None, 20, -2], [None, 3, -2])):
            self.assertEqual((list(trees[part]), len(trees[part])), (every[part], len(every[part])))
        self.assertEqual((trees[-1], trees[10:][2:][0], next(reversed(trees))), (every[-1], every[12], every[-1]))
        self.assertEqual((trees[10:].rank(every[12]), every[5] in trees[10:], len(set(every))), (2, False, 47))

    def test_huge_families_are_lazy(self):
        trees = Family("gray", 200)
        self.assertRaises(OverflowError, len, trees)
        middle = trees[trees.size // 2 :]
        self.assertEqual([trees.rank(tree) for tree in itertools.islice(middle, 9)], list(middle.ranks[:9]))
        self.assertEqual(len(Family("gray", 2500).sample(seed=1).edges), 2499)

    def test_parent_arrays(self):
        for trees in Family("gray", 12), Family("gray", 130)[10**30 : 10**30 + 250], Family("binary", 9):
            blocks = list(trees.parent_arrays(rows=100))
            self.assertEqual(numpy.concatenate(blocks).tolist(), [tree.parents for tree in trees])
        with self.assertRaisesRegex(ValueError, "numbers of nodes"):
            list(Family("block", 6).parent_arrays())

    def test_a_scheme_from_text_or_a_path(self):
        source = "; paths\n(scheme path (color v (maxdeg 2) (chld v) (as vertex)))"
        for scheme in source, self.write("p.scm", source), str(self.write("q.scm", source.encode("utf-16"))):
            self.assertEqual(Family(scheme, 9).size, 1)

    def test_pickles_and_processes(self):
        path = self.write("p.scm", "(scheme p (color v (maxdeg 3) (chld v) (as vertex)))")
        trees = Family(path, 12)[5:]
        path.unlink()
        self.assertEqual(list(pickle.loads(pickle.dumps(trees))), list(trees))
        self.assertEqual(pickle.loads(pickle.dumps(trees[3])).rank, 8)
        parts = [trees[:10], trees[10:]]
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            self.assertEqual(pool.map(last_line, parts), list(map(last_line, parts)))

    def test_a_picture(self):
        self.assertEqual(Family("cactus", 7)[9]._repr_svg_().count("<ellipse"), 7)
        with unittest.mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.assertIsNone(Family("cactus", 7)[9]._repr_svg_())


class Questions(Case):
    def test_tallies(self):
        for (name, n), rows in itertools.groupby(table("tallies.tsv"), key=lambda row: row[:2]):
            self.assertEqual(Family("gray", int(n)).tally(name), {int(row[2]): int(row[3]) for row in rows})

    def test_conditions(self):
        trees = Family("gray", 14)
        values = {tree: (tree.value("diameter"), tree.value("max-degree")) for tree in trees}
        expected = [tree for tree, (diameter, degree) in values.items() if 4 <= diameter <= 6 and degree >= 5]
        self.assertEqual(list(trees.where(diameter=range(4, 7), max_degree=(5, None))), expected)
        self.assertEqual(trees.count("(>= max-degree 5)", {"diameter": (4, 6)}), len(expected))
        self.assertEqual(trees.tally("diameter", "max-degree"), collections.Counter(values.values()))
        self.assertEqual(list(trees[100:900].where(diameter=5)), [t for t in trees[100:900] if values[t][0] == 5])
        self.assertEqual((list(trees.maximize("wiener", diameter=99)), trees.count(diameter=99)), ([], 0))
        self.assertEqual(trees[0].value("independence-polynomial")[:3], (1, 14, 78))

    def test_many_extremes_and_many_measures(self):
        trees = Family("gray", 17)
        self.assertEqual([tree.rank for tree in trees.minimize("(* 0.25 edges)")], list(range(48629)))
        for factor in range(150):
            self.assertEqual(trees[:5].tally(SIZE.format(factor)), {17 * factor: 5})

    def test_with_and_without_a_compiler(self):
        questions = "(remainder (* matchings wiener) 64)", "abc", "(sqrt leaves)"
        expected = Family("gray", 16, compile=False).tally(*questions)
        before = loaded_measures()
        self.assertEqual(Family("gray", 16, compile=True).tally(*questions), expected)
        self.assertEqual(loaded_measures(), before + len(questions))
        with unittest.mock.patch.dict(os.environ, CC="/no/such/compiler"):
            self.assertEqual(Family("gray", 9, compile=True).tally("leaves")[2], 1)


class Trouble(Case):
    def test_errors(self):
        trees = Family("gray", 6)
        for kind, message, action in [
            (IndexError, "run from 0 to 5", lambda: trees[6]),
            (IndexError, "run from 0 to 5", lambda: trees[-7]),
            (ValueError, "not a tree", lambda: trees.rank(networkx.cycle_graph(6))),
            (ValueError, "its weight is 2", lambda: trees.rank("A_")),
            (ValueError, "directed", lambda: trees.rank(networkx.DiGraph())),
            (TypeError, "expected a Tree", lambda: trees.rank(3)),
            (ValueError, "did you mean 'gray'", lambda: Family("grey", 5)),
            (ValueError, "unknown colour 'b'", lambda: Family("(scheme s (color a (chld b)))", 5)),
            (FileNotFoundError, "missing.scm", lambda: Family("missing.scm", 5)),
            (ValueError, "did you mean 'diameter'", lambda: trees.tally("diametre")),
            (ValueError, "needs a root", lambda: trees.tally("height")),
            (ValueError, "limit of 20000", lambda: Family("gray", 10**30).size),
            (ValueError, "unknown format", lambda: trees[0].text("gml")),
        ]:
            self.assertRaisesRegex(kind, message, action)
        self.assertIn("gray", schemegen.schemes())

    def test_ctrl_c_from_another_thread(self):
        """The timer can go off only if the call lets other threads run."""
        done = in_fresh_python("""
            import signal, threading, schemegen
            signal.signal(signal.SIGINT, signal.default_int_handler)
            trees = schemegen.Family("gray", 34, compile=False)
            for call in lambda: schemegen.Family("block", 20000).size, lambda: next(trees.maximize("matchings")):
                threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
                try:
                    call()
                except KeyboardInterrupt:
                    print("stopped")
            print(trees.tally("diameter")[33])
        """)
        self.assertEqual(done.stdout, "stopped\nstopped\n1\n", done.stderr)

    def test_a_lack_of_memory(self):
        done = in_fresh_python("""
            import resource, schemegen
            for megabytes in 250, 70:
                resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
                try:
                    schemegen.Family("block", 2000)[0]
                except MemoryError:
                    print("caught", schemegen.Family("block", 6).size if megabytes > 100 else "")
        """)
        self.assertEqual((done.returncode, done.stdout), (0, "caught 22\ncaught \n"), done.stderr)

    def test_threads_share_a_family(self):
        trees = Family("block", 10)
        expected = [tree.edges for tree in trees]
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            found = pool.map(lambda _: [tree.edges for tree in trees], range(8))
        self.assertEqual((list(found), threading.active_count()), ([expected] * 8, 1))
