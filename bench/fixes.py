#!/usr/bin/env python3
"""How many real grammars `rmenhir --fix` mends once their precedence has been taken away.

usage: MENHIR_TESTS=FOLDER bench/fixes.py RMENHIR [KEEP]

The grammars are those in FOLDER/good with 50 to 600 states and no conflict. One is mended if it has
no conflict after `--fix`, without `%glr` or `%expect`. The stripped grammars are left in KEEP.
"""

import os
import pathlib
import re
import subprocess
import sys
import tempfile

STATES = range(50, 601)
# Comments and literals are matched first, so that a directive inside one is left alone.
SKIPPED = r'/\*.*?\*/|\(\*.*?\*\)|%\{.*?%\}|//[^\n]*'
NAME = r'(?:\w+|"(?:[^"\\\n]|\\.)*")'
PRECEDENCE = re.compile(
    rf'({SKIPPED}|"(?:[^"\\\n]|\\.)*")|%prec\s+{NAME}'
    rf'|%(?:left|right|nonassoc)\b(?:\s|,|{SKIPPED}|{NAME})*',
    re.DOTALL,
)


def strip(text):
    def keep(match):
        return match[1] or "".join(re.findall(r"%\{.*?%\}|\n", match[0], re.DOTALL))

    return PRECEDENCE.sub(keep, text)


def run(rmenhir, *arguments):
    return subprocess.run([rmenhir, *arguments], capture_output=True, text=True, errors="replace")


def survey(rmenhir, path):
    """The number of states and whether there is a conflict; `None` if the grammar is refused."""
    result = run(rmenhir, path, "--check", "-la", "1")
    states = re.search(r"LR\(1\).*?(\d+) states", result.stdout + result.stderr)
    if result.returncode != 0 or not states:
        return None
    return int(states[1]), bool(re.search(r"^warning: \w+/reduce conflict", result.stderr, re.M))


def measure(rmenhir, folder):
    mended = total = 0
    for source in sorted(pathlib.Path(os.environ["MENHIR_TESTS"], "good").glob("*.mly")):
        text = source.read_text("latin-1")
        if strip(text) == text:
            continue
        states, has_conflict = survey(rmenhir, source) or (0, True)
        if has_conflict or states not in STATES:
            continue
        path = folder / source.name
        path.write_text(strip(text), "latin-1")
        _, has_conflict = survey(rmenhir, path) or (0, False)
        if not has_conflict:
            path.unlink()
            continue
        run(rmenhir, path, "--fix")
        _, has_conflict = survey(rmenhir, path) or (0, True)
        is_mended = not has_conflict and not re.search("%glr|%expect", path.read_text("latin-1"))
        path.write_text(strip(text), "latin-1")
        mended, total = mended + is_mended, total + 1
        print(f"{source.stem:40} {states:4} states  {'mended' if is_mended else 'NOT MENDED'}", flush=True)
    print(f"{mended} of {total} mended")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(sys.argv[1], pathlib.Path(sys.argv[2] if len(sys.argv) > 2 else scratch))
