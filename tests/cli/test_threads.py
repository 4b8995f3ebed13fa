"""Any number of threads gives the same bytes. This also runs under ThreadSanitizer."""

import subprocess

from support import Case, attempt, generated, generic, output


class Threads(Case):
    def test_the_bytes_are_those_of_one_thread(self):
        for name, *command in (
            ("gray", "enum", "1:20", "-f", "sparse6"),
            ("block", "enum", 14, "1/2"),
            ("block", "enum", 11, "-f", "edges"),
            ("weighted", "enum", 8),
            ("cograph", "enum", 100, "1/3", "--limit", 3000),
            ("alkane", "sample", 60, "-k", 500, "--seed", 3),
        ):
            expected = output(*generic(name), *command)
            for threads in 0, 3, 17:
                self.assert_same(
                    output(*generated(name), *command, "-j", threads), expected, command
                )

    def test_each_tree_reaches_the_callback(self):
        done = attempt(*generated("gray"), "enum", 21, "-f", "none", "-j", 3)
        self.assertEqual((done.returncode, done.stdout), (0, ""))
        self.assertIn(": 2144505 objects in", done.stderr)

    def test_a_failed_write_stops_all_threads(self):
        done = attempt(*generated("gray"), "enum", 40, "-j", 4, "-o", "/dev/full")
        self.assert_fails(done, 1, "No space left on device")

    def test_a_closed_pipe_ends_the_run_quietly(self):
        for threads in "1", "4":
            command = [*generated("gray"), "enum", "40", "-j", threads]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
                self.assertEqual(len(run.stdout.readline()), 132)
                run.stdout.close()
                self.assertEqual((run.stderr.read(), run.wait()), (b"", 0))
