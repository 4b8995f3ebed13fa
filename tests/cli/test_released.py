"""What users kept from release 1.0: its schemes, its output and the C that it generated."""

import hashlib
import os
import unittest

from support import BUILD, FORMATS, ROOT, SANITIZED, Case, generic, output

RELEASE = ROOT / "tests" / "data" / "release-1"


class Released(Case):
    @unittest.skipIf(SANITIZED, "other suites run the same commands")
    def test_its_schemes_give_the_same_bytes(self):
        rows = [line.split("\t") for line in (RELEASE / "bytes.tsv").read_text().splitlines()[1:]]
        self.assertGreater(len(rows), 30)
        for scheme, kind, expected in rows:
            program = [*generic(RELEASE / "schemes" / f"{scheme}.scm"), f"--{kind}", "enum"]
            written = "".join(
                output(*program, *ranks, "-f", name)
                for name in FORMATS[:7]
                for ranks in (["1:8"], [31, "3/7", "--limit", 200])
            )
            self.assertEqual(hashlib.sha256(written.encode()).hexdigest(), expected, (scheme, kind))

    def test_its_generated_c_builds_with_the_flags_that_it_printed(self):
        program = self.folder / "block"
        sanitizers = ["-fsanitize=address,undefined"] * SANITIZED
        library = next(BUILD.glob("lib*/**/libschemegen.a"))
        flags = ["-DSCHEMEGEN_MAIN", "-Wall", "-Wextra", "-Werror", "-I", BUILD / "include"]
        sources = [RELEASE / "block.c", library, "-lgmp", "-pthread"]
        output(os.environ["CC"], *flags, *sanitizers, *sources, "-o", program)
        self.assertEqual(output(program, "count", 12), "16390\n")  # A035053
        for command in ["enum", "1:11"], ["sample", 50, "--seed", 1], ["unrank", 40, 10**9]:
            self.assert_same(output(program, *command), output(*generic("block"), *command))
