"""Running and timing shell commands."""

import dataclasses
import functools
import json
import pathlib
import shlex
import shutil
import subprocess
import sys

BUILD = pathlib.Path(__file__).resolve().parents[1] / "build" / "release"
SCHEMEGEN = shlex.quote(str(BUILD / "bin" / "schemegen"))
READY_BUFFER = shlex.quote(str(BUILD / "ready_buffer"))
PIPE = " | cat"


@dataclasses.dataclass(frozen=True)
class Timing:
    """One row of the CSV."""

    scheme: str
    work: str
    contender: str
    objects: int
    seconds: float
    fastest: float
    slowest: float
    command: str

    @property
    def nanoseconds(self) -> float:
        return 1e9 * self.seconds / self.objects


def nauty(command: str) -> str:
    """Debian puts a prefix on nauty's programs."""
    return f"nauty-{command}" if shutil.which(f"nauty-{command.split()[0]}") else command


def printed(command: str) -> str:
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        sys.exit(f"bench: {command} failed:\n{done.stderr}")
    return done.stdout + done.stderr


@functools.cache
def lines_and_bytes(command: str) -> tuple[int, int]:
    lines, size = printed(f"{command} | wc -lc").split()
    return int(lines), int(size)


def peak_megabytes(command: str) -> float:
    return int(printed(f"env time -f %M {command} >/dev/null").split()[-1]) / 1024


def require_equal(what: str, *values: object) -> None:
    if len(set(values)) != 1:
        sys.exit(f"bench: the contenders disagree on {what}: {values}")


class Stopwatch:
    def __init__(self, folder: pathlib.Path, runs: int) -> None:
        self.folder = folder
        self.runs = runs
        self.timings: list[Timing] = []

    def race(self, scheme: str, work: str, objects: int, commands: dict[str, str]) -> list[Timing]:
        """Times the commands side by side, with output to /dev/null. Gives each one's median."""
        print(f"bench: {scheme}: {work}", file=sys.stderr)
        times: list[list[float]] = [[] for _ in commands]
        export = self.folder / "hyperfine.json"
        hyperfine = ["hyperfine", "-N", "--runs", "1", "--export-json", str(export)]
        shelled = [f"sh -c {shlex.quote(command)}" for command in commands.values()]
        # The contenders take turns, so that a slow spell of the machine falls on all. Quick ones
        # get more rounds, and one that takes minutes gets no second.
        while len(times[0]) < self.runs or (
            sum(sum(each) for each in times) < 1.5 and len(times[0]) < 5 * self.runs
        ):
            printed(shlex.join(hyperfine + shelled))
            for each, result in zip(times, json.loads(export.read_text())["results"]):
                each.extend(result["times"])
            if min(map(sum, times)) > 120:
                break
        export.unlink()
        found = [
            Timing(
                scheme,
                work,
                name,
                objects,
                sorted(each)[len(each) // 2],
                min(each),
                max(each),
                command,
            )
            for (name, command), each in zip(commands.items(), times)
        ]
        self.timings += found
        return found
