#!/usr/bin/env python3
"""Times `rmenhir --lsp` from an edit to its diagnostics, and types the Pascal specs into it.

  bench/editor.py RMENHIR latency [MENHIR_TESTS]
  bench/editor.py RMENHIR prefixes

A time is from writing the edit to reading the first diagnostics of its version, by the clock on the wall.
Beside it is the time of `rmenhir --check`, and of Menhir, on the same text.
"""
import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PASCAL = Path(__file__).resolve().parent.parent / "samples/pascal/src"
ROUNDS = 21


class Editor:
    def __init__(self, rmenhir, path):
        self.server = subprocess.Popen([rmenhir, "--lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document, self.version = {"uri": path.resolve().as_uri()}, 0
        self.request("initialize", {"capabilities": {}})
        self.send("initialized", {})
        item = {**self.document, "languageId": "", "version": 0, "text": path.read_text()}
        self.send("textDocument/didOpen", {"textDocument": item})
        self.diagnostics()

    def send(self, method, params, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, is_wanted):
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(int(header.split()[1])))
            if is_wanted(message):
                return message
        sys.exit("the server has ended")

    def request(self, method, params):
        self.send(method, params, id=0)
        response = self.receive(lambda message: "id" in message)
        if "error" in response:
            sys.exit(f"{method} failed at version {self.version}: {response['error']}")

    def diagnostics(self):
        wanted = {**self.document, "version": self.version}.items()
        found = self.receive(lambda message: wanted <= message.get("params", {}).items())["params"]["diagnostics"]
        if any("rmenhir failed" in diagnostic["message"] for diagnostic in found):
            sys.exit(f"the analysis failed at version {self.version}")
        return found

    def edit(self, text):
        """Return the milliseconds until the diagnostics, and those."""
        self.version += 1
        start = time.perf_counter()
        document = {**self.document, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})
        found = self.diagnostics()
        return 1000 * (time.perf_counter() - start), found

    def close(self):
        self.request("shutdown", None)
        self.send("exit", None)
        if self.server.wait():
            sys.exit("the server has failed")


def command_time(command, name, text):
    if not shutil.which(command[0]):
        return ""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, name)).write_text(text)
        times = []
        for _ in range(5):
            start = time.perf_counter()
            subprocess.run([*command, path], stdin=subprocess.DEVNULL, capture_output=True)
            times.append(1000 * (time.perf_counter() - start))
    return f"{statistics.median(times):.0f}"


def latency(rmenhir, menhir_tests=None):
    # Each edit is a pattern, its replacement, and whether that makes a conflict.
    comment = ("a comment", r"\A", "(* typed *)", False)
    specs = [
        ("Pascal, grammar", PASCAL / "parser.mly", [comment, ("no level for `else`", r'%nonassoc "else"', "", True), ("no levels at all", r"(?m)^%(left|nonassoc).*|%prec \w+", "", True)]),
        ("Pascal, lexer", PASCAL / "lexer.mll", [comment]),
    ]
    if menhir_tests:
        edits = [comment, ("no level for `+`", r"(?m)^(%left +INFIXOP2) PLUS\b", r"\1", True)]
        specs.append(("OCaml, grammar", Path(menhir_tests, "good/ocaml_parser_menhir.mly"), edits))
    print("| Spec | Edit | Conflicts | Median, ms | Worst, ms | `--check`, ms | Menhir, ms |\n|---|---|--:|--:|--:|--:|--:|")
    for title, path, edits in specs:
        editor, original = Editor(rmenhir, path), path.read_text()
        for name, pattern, replacement, makes_conflict in edits:
            text = re.sub(pattern, replacement, original)
            times, found = zip(*(editor.edit(text + " " * round) for round in range(ROUNDS)))
            conflicts = sum("/reduce conflict on" in diagnostic["message"] for diagnostic in found[-1])
            assert bool(conflicts) == makes_conflict, found[-1]
            is_grammar = path.suffix == ".mly"
            ours = command_time([rmenhir, "--check"], path.name, text) if is_grammar else ""
            theirs = command_time(["menhir", "--interpret"], path.name, text) if title.startswith("OCaml") else ""
            print(f"| {title} | {name} | {conflicts} | {statistics.median(times):.0f} | {max(times):.0f} | {ours} | {theirs} |")
        editor.close()


def prefixes(rmenhir):
    for path in (PASCAL / name for name in ("parser.mly", "lexer.mll", "parser.messages")):
        editor, text, times = Editor(rmenhir, path), path.read_text(), []
        for length in range(len(text) + 1):
            times.append(editor.edit(text[:length])[0])
            at_end = {"textDocument": editor.document, "position": {"line": length, "character": length}}
            for method in ("completion", "semanticTokens/full"):
                editor.request(f"textDocument/{method}", at_end)
        editor.close()
        print(f"{path.name}: {len(times)} prefixes answered, median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms", flush=True)


if __name__ == "__main__":
    jobs = {"latency": latency, "prefixes": prefixes}
    if len(sys.argv) < 3 or sys.argv[2] not in jobs:
        sys.exit(__doc__)
    jobs[sys.argv[2]](sys.argv[1], *sys.argv[3:])
