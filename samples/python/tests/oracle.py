"""Writes cases with CPython's verdicts: a title, a source and its `ast.dump`, each after its length.

  oracle.py files [FOLDER]    every file, by default of the standard library
  oracle.py slips [FOLDER]    1,000 files with one token deleted, inserted or replaced
  oracle.py cases FILE        the sources in FILE, each a Python literal on a line of its own

The dump is empty for a source that CPython refuses, and `valid` for a slip that it accepts.
"""
import ast
import gc
import io
import random
import sys
import sysconfig
import tokenize
import warnings
from pathlib import Path


def parse(source):
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError):
        return None


def dump(source):
    tree = parse(source)
    return ast.dump(tree) if tree else ""


def paths(folder=sysconfig.get_path("stdlib")):
    own = lambda path: path.is_file() and "site-packages" not in path.relative_to(folder).parts
    return sorted(filter(own, Path(folder).rglob("*.py")))


def files(*folder):
    for path in paths(*folder):
        source = path.read_bytes()
        yield path, source, dump(source)


def slips(*folder):
    rng, all_paths, count = random.Random(1), paths(*folder), 0
    kinds = tokenize.NAME, tokenize.OP, tokenize.NUMBER, tokenize.STRING
    while count < 1000:
        path = rng.choice(all_paths)
        source = path.read_bytes()
        if not source.isascii() or not parse(source):
            continue
        lines = io.StringIO(source.decode(), newline=None).readlines()
        tokens = [token for token in tokenize.generate_tokens(iter(lines).__next__) if token.type in kinds]
        for _ in range(4 if tokens else 0):
            token, other = rng.choice(tokens), rng.choice(tokens).string
            text = rng.choice([" ", f"{other} {token.string}", f" {other} "])
            (first, start), (last, end) = token.start, token.end
            before, after = lines[first - 1][:start], lines[last - 1][end:]
            # The indentation stays as it was.
            line = before + (text + after if before.strip() else (text + after).lstrip(" "))
            slip = "".join([*lines[: first - 1], line, *lines[last:]]).encode()
            yield f"{path}:{first}: {line.strip()[:100]}", slip, "valid" if parse(slip) else ""
            count += 1


def cases(file):
    for line in Path(file).read_text(encoding="utf-8").splitlines():
        source = ast.literal_eval(line)
        source = source.encode() if isinstance(source, str) else source
        yield line, source, dump(source)


if __name__ == "__main__":
    if sys.version_info[:2] != (3, 11):
        sys.exit("python3 must be CPython 3.11")
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(20_000)
    gc.set_threshold(1_000_000)
    for title, source, verdict in {"files": files, "slips": slips, "cases": cases}[sys.argv[1]](*sys.argv[2:]):
        for part in str(title).encode(), source, verdict.encode():
            sys.stdout.buffer.write(b"%d\n%b" % (len(part), part))
