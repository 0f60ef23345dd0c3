#!/usr/bin/env python3
"""Compare `rmenhir --explain` with `bison -Wcounterexamples` on grammars that have conflicts.

usage: counterexamples.py RMENHIR GRAMMAR.mly...

Needs bison, and menhir to expand each grammar into plain productions for it. Each run of either
tool gets the same CPU time. Grammars without a conflict are skipped.
"""
import json
import re
import resource
import statistics
import subprocess
import sys
import tempfile
from collections import namedtuple
from pathlib import Path

CPU_SECONDS = 10

Result = namedtuple("Result", "seconds finished explained proved")


def timed(command):
    """The standard error of a command, its CPU time, and whether it ended within the limit."""

    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    before = used()
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", preexec_fn=limit)
    if done.returncode > 0:
        raise RuntimeError(done.stderr[-500:])
    return done.stderr, used() - before, done.returncode == 0


def rmenhir(tool, grammar, scratch):
    log, seconds, finished = timed([tool, grammar, "--check", "--explain", "--message-format=json", "--base", scratch / "out"])
    conflicts = [message["conflict"] for message in map(json.loads, log.splitlines()) if "conflict" in message]
    conflicts = [conflict for conflict in conflicts if conflict["kind"] != "end-of-stream"]
    return Result(seconds, finished, len(conflicts), sum(conflict["ambiguous"] for conflict in conflicts))


def for_bison(grammar):
    """The same productions and precedence, with a marker token before each start symbol."""
    text = subprocess.run(["menhir", "--only-preprocess-uu", grammar], capture_output=True, text=True, errors="replace").stdout
    head, rules = text.split("\n%%\n")[:2]
    declarations = re.findall(r"^%(?:token|left|right|nonassoc)\b.*", re.sub(r'<.*>|".*"|\[@.*\]', "", head), re.M)
    starts = re.findall(r"^%start (\w+)", head, re.M)
    return "\n".join(
        ["%define lr.type ielr", "%define api.token.prefix {T_}", *declarations]
        + [f"%token START_{start}" for start in starts]
        + ["%%", "all_starts: " + " | ".join(f"START_{start} {start}" for start in starts)]
        + [re.sub(r"\{[^}]*\}|\w+ = |\[@.*?\]", "", rules)]
    )


def bison(grammar, scratch):
    (scratch / "grammar.y").write_text(for_bison(grammar))
    log, seconds, finished = timed(["bison", "-Wcounterexamples", "-fsyntax-only", scratch / "grammar.y"])
    proved = len(re.findall(r"^ *Example:.*\n *(?:Shift|First reduce) derivation", log, re.M))
    return Result(seconds, finished, proved + len(re.findall(r"^ *First example:", log, re.M)), proved)


def summary(name, results):
    explained, proved = sum(r.explained for r in results), sum(r.proved for r in results)
    return (
        f"{name}: finished {sum(r.finished for r in results)} of {len(results)} grammars, "
        f"{sum(r.seconds < 1 for r in results)} within 1 s "
        f"(median {statistics.median(r.seconds for r in results):.2f} s, most {max(r.seconds for r in results):.2f} s); "
        f"proved {sum(r.proved > 0 for r in results)} grammars ambiguous, and {proved} of {explained} messages"
    )


def main(tool, grammars):
    rows = []
    for grammar in grammars:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                ours = rmenhir(tool, grammar, Path(scratch))
                if ours.finished and not ours.explained:
                    continue
                rows.append((ours, bison(grammar, Path(scratch))))
            except (RuntimeError, ValueError) as error:
                print(f"{grammar}: skipped: {error}", file=sys.stderr)
                continue
        cells = (f"{r.proved:4}/{r.explained:<4} {r.seconds:5.2f} s{' ' if r.finished else '+'}" for r in rows[-1])
        print(f"{Path(grammar).stem:32}", *cells, flush=True)
    for name, results in zip(["rmenhir", "bison"], zip(*rows)):
        print(summary(name, results))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
