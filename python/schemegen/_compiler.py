"""Compiles a measure's loops, where there is a compiler."""

import atexit
import functools
import os
import pathlib
import shlex
import shutil
import subprocess
import tempfile

from ._home import PREFIX


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # and not a process that was forked from it
        shutil.rmtree(folder, ignore_errors=True)


@functools.cache
def library_of(source: str) -> str | None:
    """The path of a shared library, or None if it cannot be made."""
    given = os.environ.get("CC", "").strip() or "cc"
    compiler = [given] if os.path.isfile(given) else shlex.split(given)
    try:
        folder = tempfile.mkdtemp(prefix="schemegen-")
        atexit.register(_remove, folder, os.getpid())
        library = str(pathlib.Path(folder) / "measure.so")
        flags = ["-std=c11", "-O2", "-shared", "-fPIC", "-I", str(PREFIX / "include"), "-o", library, "-x", "c", "-"]
        subprocess.run([*compiler, *flags, "-lm"], input=source.encode(), capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return library
