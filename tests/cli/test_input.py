"""Files as people bring them give the result of clean ones."""

import subprocess

from support import ROOT, Case, attempt, generic, lines, output, text


def ways_to_save(clean):
    for ends in "\n", "\r\n", "\r":
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252":
            yield clean.replace("\n", ends).encode(encoding)
    yield clean.rstrip().encode()
    yield ("\n \n" + clean.replace("\n", " \t\u00a0\n\n")).encode()


class Input(Case):
    def test_scheme_files(self):
        clean = "; Pólya\n" + (ROOT / "schemes" / "block.scm").read_text().replace("Conn", "Husimi’s conn")
        expected = output(*generic("block"), "enum", 7)
        spelled = [clean.upper(), clean.replace(" ", "\t"), clean.replace(" ", "\u00a0")]
        for saved in [*ways_to_save(clean), *spelled]:
            self.assertEqual(output(*generic(self.write("é b.scm", saved)), "enum", 7), expected, saved)
        for saved in ways_to_save(clean):
            self.assertIn("Husimi’s", output(*generic(self.write("b.scm", saved)), "--help"))

    def test_objects_and_ranks(self):
        program = generic("block")
        clean = "".join(output(*program, "enum", 5, "-f", f) for f in ("graph6", "newick", "sparse6"))
        for saved in ways_to_save(clean):
            self.assertEqual(lines(*program, "rank", stdin=saved), 3 * [f"5 {i}" for i in range(9)], saved)
        for saved in ways_to_save(text(range(9))):
            self.assertEqual(lines(*program, "unrank", 5, "-", stdin=saved), clean.splitlines()[:9])

    def test_headers_wherever_concatenation_leaves_them(self):
        given = ">>graph6<<A_\n>>graph6<<>>sparse6<<:An\n>>sparse6<<\n\ufeff>>graph6<<@\nA_>>graph6<<@\n"
        self.assertEqual(lines(*generic("gray"), "rank", stdin=given), ["2 0", "2 0", "1 0", "2 0", "1 0"])

    def test_newick_over_several_lines_and_several_on_one(self):
        given = (
            "[made by; another program]\n(\n  'gray':1.0,\n  (gray\n:1\n)\ngray [a\nnote],\n\n(,)\n)\n;\n(,); (,,);\n"
        )
        tidy = "(,(),(,));\n(,);\n(,,);\n"
        self.assertEqual(
            output(*generic("gray"), "rank", stdin=given),
            output(*generic("gray"), "rank", stdin=tidy),
        )

    def test_a_bad_object_gets_a_dash_and_takes_no_other_with_it(self):
        given = [
            "(gray,gray)gray",
            "(gray)gray;",
            "A?",
            "((gray,",
            "A_",
            "(gray",
            ":An",
            "\0",
            "(,",
        ]
        done = attempt(*generic("gray"), "rank", stdin=text(given))
        self.assertEqual(done.stdout.splitlines(), ["-", "2 0", "-", "-", "2 0", "-", "2 0", "-", "-"])
        self.assertEqual(
            [line.split(":")[1] for line in done.stderr.splitlines()],
            [f" line {n}" for n in (1, 3, 4, 6, 8, 9)],
        )
        self.assertIn("line 3: not connected", done.stderr)
        self.assertEqual(done.returncode, 1)

    def test_a_bad_rank_gets_a_dash(self):
        done = attempt(*generic("gray"), "unrank", 2, "-", stdin="0\n1\n1e3\n0\n")
        self.assertEqual((done.returncode, done.stdout), (1, "A_\n-\n-\nA_\n"))
        self.assertIn("line 2: rank out of range", done.stderr)

    def test_each_answer_comes_before_the_next_question(self):
        with subprocess.Popen([*generic("gray"), "rank"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
            for question, answer in (b"@\n", b"1 0\n"), (b"(,);\r\n", b"3 0\n"):
                run.stdin.write(question)
                run.stdin.flush()
                self.assertEqual(run.stdout.readline(), answer)
