"""Time and memory at the usual weights, and at ten times those."""

import shlex
import time
from collections.abc import Iterator

from measure import Stopwatch, peak_megabytes
from schemes import Row, Subject

LARGE = {
    "gray": [
        "count 10000",
        "count 20000",
        "sample 5000 --seed 1",
        "sample 20000 --seed 1",
        "unrank 2000 0",
        "enum 240 1/2 --limit 10000000 -f sparse6",
    ],
    "block": [
        "count 20000",
        "sample 5000 --seed 1",
        "unrank 2000 0",
        "enum 24 1/2 --limit 100000000",
        "enum 28 1/2 --limit 100000000",
        "enum 190 1/2 --limit 100000",
    ],
}


def single_run(subject: Subject, arguments: str) -> Row:
    start = time.perf_counter()
    megabytes = peak_megabytes(f"{subject.generated} {arguments} -q")
    seconds = time.perf_counter() - start
    return {
        "work": f"`{subject.name} {arguments}`",
        "s": f"{seconds:.2f}",
        "peak MB": f"{megabytes:.0f}",
    }


def counting(subject: Subject) -> Row:
    found = single_run(subject, "count 2000")
    return {"count 2000, s": found["s"]}


def unranking(watch: Stopwatch, subject: Subject, n: int = 100, ranks: int = 1000) -> Row:
    file = watch.folder / "ranks.txt"
    file.write_text("".join(f"{i * subject.counts[n] // ranks}\n" for i in range(ranks)))
    command = f"{subject.generated} unrank {n} - <{shlex.quote(str(file))}"
    (timing,) = watch.race(subject.name, f"unrank {n}", ranks, {"generated": command})
    megabytes = peak_megabytes(command)
    file.unlink()
    return {
        "work": f"`{subject.name} unrank {n}`, {ranks} ranks",
        "s": f"{timing.seconds:.3f}",
        "peak MB": f"{megabytes:.0f}",
    }


def large(watch: Stopwatch, subject: Subject) -> Iterator[Row]:
    if subject.name in LARGE:
        yield unranking(watch, subject)
        for arguments in ["unrank 1000 0", *LARGE[subject.name]]:
            yield single_run(subject, arguments)
