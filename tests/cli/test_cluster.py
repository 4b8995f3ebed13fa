"""The recipe for GNU parallel. tests/system/slurm does the same on Slurm."""

from support import ROOT, SCHEMEGEN, Case, attempt, output


class Parallel(Case):
    def test_a_killed_task_is_resumed_and_the_others_are_skipped(self):
        block = self.folder / "block"
        output(SCHEMEGEN, "build", "block", "-o", block)
        shards = self.folder / "the shards"
        job = [14, 5, shards, "-f", "edges"]
        env = {"HOME": str(self.folder), "REAL_PROGRAM": str(block)}
        recipe = ROOT / "cluster" / "run-parallel"

        broken = attempt(recipe, ROOT / "tests" / "system" / "kill-shard-2", *job, env=env)
        self.assert_fails(broken, 1, "unfinished shards: 2;")
        self.assertGreater((shards / "shard-2-of-5.part").stat().st_size, 0)
        finished = {path: path.stat().st_mtime_ns for path in shards.glob("*-of-5")}
        self.assertEqual(len(finished), 4)

        self.assertEqual(
            output(recipe, block, *job, env=env), "complete: 190572 lines in 5 shards\n"
        )
        self.assertEqual({path: path.stat().st_mtime_ns for path in finished}, finished)
        joined = "".join(path.read_text() for path in sorted(shards.iterdir()))
        self.assert_same(joined, output(block, "enum", 14, "-f", "edges"))

        (shards / "shard-0-of-5").write_text("")
        self.assert_fails(
            attempt(ROOT / "cluster" / "check-shards", block, *job), 1, "the count is 190572"
        )
