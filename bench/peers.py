"""Races against other programs, for the classes that they know too."""

import pathlib
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator

from measure import PIPE, Stopwatch, lines_and_bytes, nauty, peak_megabytes, printed, require_equal
from schemes import Row, Subject, summarized

HERE = pathlib.Path(__file__).resolve().parent
GENTREEG = nauty("gentreeg")


def row(work: str, peer: str, seconds: tuple[float, float], ratio: float, command: str) -> Row:
    return {
        "work": f"`{work}`",
        "s": f"{seconds[0]:.3f}",
        "peak MB": f"{peak_megabytes(command):.0f}",
        "peer": peer,
        "peer, s": f"{seconds[1]:.3f}",
        "ratio": f"{ratio:.3g}×",
    }


def duel(
    watch: Stopwatch,
    subject: Subject,
    arguments: str,
    peer: str,
    name: str = "",
    scale: float = 1,
    tail: str = "",
) -> Row:
    """`scale` is our amount of work over the peer's."""
    command = f"{subject.generated} {arguments} -q"
    ours, theirs = watch.race(
        subject.name, arguments + tail, 1, {"generated": command + tail, "peer": peer + tail}
    )
    work = f"{subject.name} {arguments}{tail}".replace("|", "\\|")
    label = name or f"`{peer}{tail}`".replace("|", "\\|").replace("nauty-", "")
    return row(
        work, label, (ours.seconds, theirs.seconds), scale * theirs.seconds / ours.seconds, command
    )


def same_lines(
    watch: Stopwatch, subject: Subject, arguments: str, flags: str, tail: str = ""
) -> Row:
    peer = f"{GENTREEG} {flags}"
    ours = lines_and_bytes(f"{subject.generated} {arguments} -q")
    require_equal(arguments, ours[0], lines_and_bytes(peer)[0])
    return duel(watch, subject, arguments, peer, tail=tail)


def has_networkx() -> bool:
    probe = [sys.executable, "-c", "from networkx import random_unlabeled_tree"]
    return subprocess.run(probe, capture_output=True, check=False).returncode == 0


def gray(watch: Stopwatch, subject: Subject) -> Iterator[Row]:
    usual = "enum 24 -f sparse6"
    yield same_lines(watch, subject, usual, "-q 24")
    yield same_lines(watch, subject, usual, "-q 24", PIPE)
    yield same_lines(watch, subject, "enum 24 -f parent", "-q -p 24")

    reported = int(re.findall(r"(\d+) trees", printed(f"{GENTREEG} -u 25"))[0])
    require_equal("gray 25", reported, summarized(f"{subject.generated} enum 25 -f none"))
    yield duel(watch, subject, "enum 25 -f none", f"{GENTREEG} -u 25")

    middle = "enum 40 1/2 --limit 100000000 -f sparse6"
    sizes = [lines_and_bytes(f"{subject.generated} {each} -q")[1] for each in (middle, usual)]
    yield duel(
        watch,
        subject,
        middle,
        f"{subject.generated} {usual} -q",
        "our n = 24, in bytes a second",
        sizes[0] / sizes[1],
    )

    pari = f"gp -q -f -s 200M {shlex.quote(str(HERE / 'rooted_trees.gp'))} </dev/null"
    require_equal(
        "the rooted count", printed(pari), printed(f"{subject.generated} count 4000 --rooted")
    )
    yield duel(watch, subject, "count 4000 --rooted", pari, "PARI/GP, the plain recurrence")

    if has_networkx():
        draw = "import networkx; print(len(networkx.random_unlabeled_tree(1000, number_of_trees=1000, seed=1)))"
        networkx = shlex.join([sys.executable, "-c", draw])
        samples = "sample 1000 -k 1000 --seed 1"
        require_equal(
            "the number of samples",
            int(printed(networkx)),
            summarized(f"{subject.generated} {samples}"),
        )
        yield duel(watch, subject, samples, networkx, "networkx, `random_unlabeled_tree`")
    else:
        print("bench: networkx 3.2 or later is not installed; skipped", file=sys.stderr)


def block(watch: Stopwatch, subject: Subject) -> Iterator[Row]:
    peer = f"{GENTREEG} -q 24"
    lines = lines_and_bytes(f"{subject.generated} enum 19 -q")[0]
    require_equal("block 19", lines, subject.counts[19])
    yield duel(
        watch,
        subject,
        "enum 19",
        peer,
        "`gentreeg -q 24`, in lines a second",
        lines / lines_and_bytes(peer)[0],
    )


def alkane(watch: Stopwatch, subject: Subject) -> Iterator[Row]:
    yield same_lines(watch, subject, "enum 24 -f sparse6", "-q -D4 24")


RACES = {"gray": gray, "block": block, "alkane": alkane}
