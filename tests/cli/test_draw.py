"""draw, through the real Graphviz."""

import xml.etree.ElementTree as xml

from support import Case, attempt, generic, lines, output

SVG = "{http://www.w3.org/2000/svg}"


class Draw(Case):
    def sheet(self, name, *arguments):
        """The captions, the fill of each node, and the number of edges."""
        done = attempt(*generic(name), "draw", *arguments, "-q", "-o", self.folder / "a b.svg")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        groups = list(xml.parse(self.folder / "a b.svg").iter(SVG + "g"))
        captions = [
            g.findtext(SVG + "text")
            for g in groups
            if g.findtext(SVG + "title", "").startswith("rank")
        ]
        fills = [circle.get("fill") for g in groups for circle in g.findall(SVG + "ellipse")]
        return sorted(map(int, captions)), fills, sum(g.get("class") == "edge" for g in groups)

    def test_the_figures_of_the_paper(self):
        for name, n, count, paints in ("positive", 5, 14, {"green": "#008000"}), (
            "block",
            6,
            22,
            {"red": "#ff0000", "yellow": "#ffff00"},
        ):
            captions, fills, edges = self.sheet(name, n, "--tree")
            newick = output(*generic(name), "enum", n, "-f", "newick")
            self.assertEqual(captions, list(range(count)))
            self.assertEqual(edges, newick.count(":") - count)
            for color, code in paints.items():
                self.assertEqual(fills.count(color) + fills.count(code), newick.count(color))

    def test_graphs_from_a_rank(self):
        window = [8, "--from", 40, "--limit", 5]
        captions, fills, edges = self.sheet("cograph", *window)
        self.assertEqual((captions, len(fills)), ([40, 41, 42, 43, 44], 40))
        listed = lines(*generic("cograph"), "enum", *window, "-f", "edges")
        self.assertEqual(edges, sum(int(line.split()[1]) for line in listed))
        self.assertEqual(len(self.sheet("gray", 11)[0]), 100)

    def test_png_and_pdf(self):
        for name, magic in ("s.png", b"\x89PNG"), ("s.PDF", b"%PDF"):
            output(*generic("gray"), "draw", 5, "-o", self.folder / name)
            self.assertEqual((self.folder / name).read_bytes()[:4], magic)

    def test_without_graphviz(self):
        done = attempt(
            *generic("gray"), "draw", 5, "-o", self.folder / "s.svg", env={"PATH": str(self.folder)}
        )
        self.assert_fails(done, 1, "apt install graphviz")
        self.assertEqual(self.files(), [])
