"""-o and --resume."""

import fcntl
import os
import resource
import subprocess
import time

from support import ROOT, Case, attempt, generated, generic, output


class Resume(Case):
    def setUp(self):
        super().setUp()
        self.file, self.part, self.job = (
            self.folder / f"out{end}" for end in ("", ".part", ".part.job")
        )

    def cut_short(self, *command, at):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (at, at))

        done = attempt(*command, "-o", self.file, preexec_fn=limit)
        self.assert_fails(done, 1, "File too large")
        self.assertEqual(self.files(), ["out.part", "out.part.job"])

    def assert_resumes(self, command, whole):
        output(*command, "-o", self.file, "--resume")
        self.assert_same(self.file.read_bytes(), whole, command)
        self.assertEqual(self.files(), ["out"])
        self.file.unlink()

    def test_from_a_cut_at_many_offsets(self):
        for name, *arguments in (
            ("block", "enum", "1:9"),
            ("weighted", "enum", "2:6", "1/2", "--limit", 300),
            ("gray", "enum", 70, "--from", 10**24, "--limit", 40, "-f", "parent"),
        ):
            whole = output(*generic(name), *arguments).encode()
            self.cut_short(*generic(name), *arguments, at=300)
            job = self.job.read_bytes()
            for offset in [
                *range(12),
                *range(12, len(whole), len(whole) // 25),
                len(whole) - 1,
                len(whole),
            ]:
                self.part.write_bytes(whole[:offset])
                self.job.write_bytes(job)
                self.assert_resumes([*generated(name), *arguments, "-j", 1 + offset % 2], whole)

    def test_after_kills(self):
        command = [*generated("block"), "enum", "14", "-f", "edges", "-q"]
        whole = output(*command).encode()
        for size in 1, len(whole) // 4:
            with subprocess.Popen([*command, "-o", self.file, "--resume"]) as run:
                while run.poll() is None and not (
                    self.part.exists() and self.part.stat().st_size >= size
                ):
                    time.sleep(0.0005)
                run.kill()
        self.assert_resumes(command, whole)

    def test_zeros_that_a_crash_left_are_written_again(self):
        command = [*generic("block"), "enum", 9]
        whole = output(*command).encode()
        self.cut_short(*command, at=300)
        self.part.write_bytes(whole[:500] + bytes(500) + whole[1000:2000])
        self.assert_resumes(command, whole)

    def test_a_stored_job_of_format_1_resumes(self):
        stored = ROOT / "tests" / "data" / "job-1"
        self.part.write_bytes((stored / "out.part").read_bytes())
        self.job.write_bytes((stored / "out.part.job").read_bytes())
        self.assert_resumes(
            [*generic("block"), "enum", "6:8", "1/2"], (stored / "whole").read_bytes()
        )

    def test_another_commands_part_is_refused_and_untouched(self):
        self.cut_short(*generic("gray"), "enum", 12, at=1000)
        before = self.part.read_bytes(), self.job.read_bytes()
        for name, *arguments in (
            ("alkane", 12),
            ("gray", 13),
            ("gray", 12, "0/2"),
            ("gray", 12, "--rooted"),
            ("gray", 12, "--limit", 500),
            ("gray", 12, "--from", 1),
            ("gray", 12, "-f", "sparse6"),
        ):
            done = attempt(*generic(name), "enum", *arguments, "-o", self.file, "--resume")
            self.assert_fails(done, 1, "another command wrote it")
            self.assertEqual((self.part.read_bytes(), self.job.read_bytes()), before)

        command = [*generic("gray"), "enum", 12, "-o", self.file, "--resume"]
        self.part.write_bytes(before[0][13:])
        self.assert_fails(attempt(*command), 1, "its lines are not")
        self.job.unlink()
        self.assert_fails(attempt(*command), 1, "another command wrote it")
        self.assertEqual(self.part.read_bytes(), before[0][13:])

    def test_an_existing_file_is_accepted_only_if_it_is_right(self):
        command = [*generic("gray"), "enum", 10, "-o", self.file]
        output(*command)
        whole = self.file.read_bytes()
        self.assertIn("is whole already", attempt(*command, "--resume").stderr)
        for wrong in (
            b"",
            whole[:-1],
            whole[:-10],
            whole + b"x",
            2 * whole,
            b"x" + whole[1:],
            whole[:-2] + b"x\n",
        ):
            self.file.write_bytes(wrong)
            self.assert_fails(attempt(*command, "--resume"), 1, "is not the whole output")
            self.assertEqual((self.files(), self.file.read_bytes()), (["out"], wrong))

    def test_two_runs_do_not_share_a_part(self):
        with open(self.part, "wb") as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            for extra in [], ["--resume"]:
                done = attempt(*generic("gray"), "enum", 5, "-o", self.file, *extra)
                self.assert_fails(done, 1, "another run is writing")

    def test_links_devices_and_pipes_are_written_through(self):
        command = [*generic("gray"), "enum", 5]
        expected = output(*command)
        target = self.write("target", "old")
        self.file.symlink_to(target)
        output(*command, "-o", self.file)
        self.assertTrue(self.file.is_symlink())
        self.assertEqual(target.read_text(), expected)
        self.assertEqual(output(*command, "-o", "/dev/stdout"), expected)
        os.mkfifo(self.folder / "pipe")
        with subprocess.Popen(["cat", self.folder / "pipe"], stdout=subprocess.PIPE) as reader:
            output(*command, "-o", self.folder / "pipe")
            self.assertEqual(reader.stdout.read().decode(), expected)
        self.assertEqual(self.files(), ["out", "pipe", "target"])
