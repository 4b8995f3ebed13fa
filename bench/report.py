"""The table, the CSV and the plot."""

import csv
import dataclasses
import os
import pathlib
import re
import subprocess

from measure import Timing, printed
from schemes import Row


def hardware() -> str:
    models = re.findall(r"model name\s*: (.*)", pathlib.Path("/proc/cpuinfo").read_text())
    compiler = printed("${CC:-cc} --version").splitlines()[0]
    return f"{models[0] if models else os.uname().machine}, {os.cpu_count()} cores; {compiler}"


def markdown(tables: dict[str, list[Row]]) -> str:
    lines = [f"Hardware: {hardware()}"]
    for title, rows in tables.items():
        if rows:
            lines += [
                "",
                f"## {title}",
                "",
                f"| {' | '.join(rows[0])} |",
                "|---" * len(rows[0]) + "|",
            ]
            lines += [f"| {' | '.join(row.values())} |" for row in rows]
    return "\n".join(lines) + "\n"


def write_csv(path: pathlib.Path, timings: list[Timing]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(field.name for field in dataclasses.fields(Timing))
        writer.writerows(dataclasses.astuple(timing) for timing in timings)


def plot(path: pathlib.Path, curves: dict[str, list[tuple[int, float]]]) -> None:
    def quoted(name: str) -> str:
        return "'" + name.replace("'", "''") + "'"

    script = [
        "set terminal svg size 800,460 background 'white' noenhanced",
        "set title 'Time for each tree in enum -f none'",
        "set xlabel 'weight n'; set ylabel 'nanoseconds'",
        "set logscale y 2; set grid; set key outside",
        "plot " + ", ".join(f"'-' with linespoints title {quoted(name)}" for name in curves),
    ]
    for points in curves.values():
        script += [f"{n} {nanoseconds}" for n, nanoseconds in points] + ["e"]
    with path.open("wb") as file:
        subprocess.run(["gnuplot"], input="\n".join(script).encode(), stdout=file, check=True)
