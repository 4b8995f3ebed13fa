"""The installation of schemegen that the package carries."""

import os
import pathlib
import signal
import sys

PREFIX = pathlib.Path(__file__).parent / "prefix"
DATA = PREFIX / "share" / "schemegen"


def schemes() -> list[str]:
    """The names of the installed schemes."""
    return sorted(path.stem for path in (DATA / "schemes").glob("*.scm"))


def measures() -> list[str]:
    """The names of the installed measures."""
    return sorted(path.stem for path in (DATA / "measures").glob("*.scm"))


def main() -> None:
    """The schemegen command."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that is inherited
    os.execv(PREFIX / "bin" / "schemegen", ["schemegen", *sys.argv[1:]])
