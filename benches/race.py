#!/usr/bin/env python3
"""Times whole processes on the workloads, the two sides in alternation, and checks every answer.

docs/performance.md gives the method and the current figures.
"""

import argparse
import csv
import hashlib
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TUNED = ROOT / "benches" / "workloads"
HELD_OUT = ROOT / "benches" / "held-out"

# How much slower than the other revision the working tree may be: on any one row, and in the geometric mean.
WORST_SLOWDOWN = 1.25
MEAN_SLOWDOWN = 1.06

# Marks an answer that is too long for the table.
DIGEST = "sha256:"


def plain_words(printed: str) -> list[str]:
    """Math++ writes the whole number 48762464 as 4.8762464E7."""
    return [f"{float(word):.0f}" if re.fullmatch(r"\d+\.(0|\d+E\d+)", word) else word for word in printed.split()]


def digest(printed: str) -> str:
    """Of the values, however each language writes them. A number too long for a float counts digit by digit."""
    number = re.compile(r"-?\d{1,17}(\.\d+)?(E-?\d+)?")
    words = (repr(float(word)) if number.fullmatch(word) else word for word in printed.split())
    return DIGEST + hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]


@dataclass
class Contest:
    """Two commands that must print the same answer."""

    name: str
    kind: str
    ours: list[str]
    theirs: list[str]
    answer: str
    stdin: str = ""

    def seconds(self, command: list[str]) -> float:
        # A file, since a program that prints much would wait on a pipe for this script to read it.
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            done = subprocess.run(
                command, input=self.stdin, stdout=output, stderr=subprocess.PIPE, text=True, check=False
            )
            elapsed = time.perf_counter() - start
            output.seek(0)
            printed = output.read()
        words = [digest(printed)] if self.answer.startswith(DIGEST) else plain_words(printed)
        if done.returncode or words != self.answer.split():
            sys.exit(f"{self.name}: {command[0]} gave {' '.join(words) + done.stderr!r:.200}, not {self.answer!r}")
        return elapsed

    def ratio(self, runs: int) -> float:
        pairs = [(self.seconds(self.ours), self.seconds(self.theirs)) for _ in range(runs)]
        ours, theirs = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
        print(f"{self.name:32}{ours * 1000:9.1f} ms{theirs * 1000:9.1f} ms{ours / theirs:7.2f}", flush=True)
        return ours / theirs


@dataclass
class Workload:
    file: Path
    kind: str
    size: str
    answer: str

    def arguments(self, scratch: Path) -> list[str]:
        """Math++ reads its size, Floor takes it as an argument, and in the others it is the first number."""
        if self.file.suffix in (".mpp", ".floor"):
            return ["run", str(self.file), *([self.size] if self.file.suffix == ".floor" else [])]
        sized = scratch / self.file.name
        sized.write_text(re.sub(r"\d+", self.size, self.file.read_text("utf-8"), count=1), "utf-8")
        return ["run", str(sized)]

    def twin(self) -> list[str]:
        return [self.file.stem, self.size]

    def contest(self, ours: list[str], theirs: list[str], note: str = "") -> Contest:
        name = f"{self.file.name} short" if self.kind == "short" else self.file.name
        return Contest(f"{name} {note}", self.kind, ours, theirs, self.answer, self.size)


def workloads(folder: Path, only: list[str]) -> list[Workload]:
    """Those of the given kinds or names, in subfolders too. A size of `-` marks one that has no twin.

    A row of kind `short` repeats another row's file, at a quarter of the work.
    """
    chosen = []
    for path in sorted(folder.rglob("workloads.tsv"), reverse=True):
        with path.open() as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t") if row["size"] != "-"]
        rows = [row for row in rows if any(word == row["kind"] or word in row["file"] for word in only or [""])]
        chosen += [Workload(path.parent / row["file"], row["kind"], row["size"], row["answer"]) for row in rows]
    return chosen


def build(tree: Path, target: Path) -> str:
    subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir", target], cwd=tree, check=True)
    return str(target / "release" / "mvm")


def build_revision(revision: str, scratch: Path) -> str:
    archive = subprocess.run(["git", "archive", revision], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    (scratch / "tree").mkdir()
    # With today's times on its files, so that cargo never takes them for those of the last revision that it built.
    subprocess.run(["tar", "-xm", "-C", scratch / "tree"], input=archive, check=True)
    return build(scratch / "tree", ROOT / "target" / "revision")


def against_luajit(mvm: str, uses_jit: bool, chosen: list[Workload], scratch: Path) -> Iterator[Contest]:
    ours, theirs = ([], []) if uses_jit else (["--no-jit"], ["-joff"])
    for each in chosen:
        if each.file.suffix != ".floor":
            twins = str(each.file.parent / "twins" / "loops.lua")
            yield each.contest([mvm, *each.arguments(scratch), *ours], ["luajit", *theirs, twins, *each.twin()])


def against_c(mvm: str, chosen: list[Workload], scratch: Path) -> Iterator[Contest]:
    for each in chosen:
        name, library = ("rationals", "-lgmp") if each.file.suffix == ".floor" else ("loops", "-lm")
        source, binary = each.file.parent / "twins" / f"{name}.c", scratch / f"{each.file.parent.name}-{name}"
        if not source.exists() or f'"{each.file.stem}"' not in source.read_text():
            continue
        if not binary.exists():
            subprocess.run(["gcc", "-O2", "-ffp-contract=off", source, "-o", binary, library], check=True)
        yield each.contest([mvm, *each.arguments(scratch)], [str(binary), *each.twin()])


def against_revision(mvm: str, other: str, chosen: list[Workload], scratch: Path) -> Iterator[Contest]:
    for each in chosen:
        for flags in [["--no-jit"]] if each.file.suffix == ".floor" else [["--no-jit"], []]:
            words = [*each.arguments(scratch), *flags]
            yield each.contest([mvm, *words], [other, *words], " ".join(flags))


def start_up(mvm: str, scratch: Path) -> Iterator[Contest]:
    one_sum = [mvm, "run", "-d", "mathpp", "-e", "1+1"]
    yield Contest("1+1 against luajit", "start-up", one_sum, ["luajit", "-e", "print(1+1)"], "2")
    source, compiled = scratch / "long.mpp", scratch / "long.mbc"
    source.write_text("?>a\n" + "a+1>a\n" * 99_998 + "a\n")
    subprocess.run([mvm, "compile", source], check=True)
    loading, compiling = [mvm, "run", str(compiled)], [mvm, "run", str(source)]
    yield Contest("100,000 lines, .mbc to source", "start-up", loading, compiling, "99999", "1")


def short_loops(mvm: str, scratch: Path) -> Iterator[Contest]:
    """Native code against the interpreter where compiling gains least: many loops, each of a few rounds."""
    for loops, inner in [(180, 20), (20, 3), (60, 200), (1000, 5), (400, 100)]:
        for total in [10**5, 10**6, 10**7, 2 * 10**8]:
            copies = (
                f"i ?= REPEAT l{copy} {inner}\ns ?= MATH ($s*3+$i*$o)%{1000 + copy}\nEND_REPEAT l{copy}\n"
                for copy in range(loops)
            )
            source, outer = scratch / "short.uscript", max(1, total // (loops * inner))
            source.write_text(f"s ?= 1\no ?= REPEAT o {outer}\n{''.join(copies)}END_REPEAT o\nPRINT $s\n")
            interpreted = [mvm, "run", str(source), "--no-jit"]
            answer = subprocess.check_output(interpreted, text=True)
            yield Contest(f"{outer} x {loops} loops x {inner}", "short loops", interpreted[:-1], interpreted, answer)


def show_sizes(mvm: str, chosen: list[Workload]) -> None:
    files = {each.file for each in chosen}
    compiled = sum(len(subprocess.check_output([mvm, "compile", file, "-o", "-"])) for file in files)
    sources = sum(file.stat().st_size for file in files)
    print(f"{'size, .mbc to source':32}{compiled:9} B {sources:9} B {compiled / sources:7.2f}")


def summarise(name: str, ratios: list[float]) -> None:
    print(f"{name}: geometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("race", choices=["interpreter", "native", "c", "short-loops", "start-up", "revision"])
    parser.add_argument("only", nargs="*", help="run only workloads of these kinds, or with one of these in their name")
    parser.add_argument("--held-out", action="store_true", help="run the workloads that mvm is not tuned on")
    parser.add_argument("--against", default="HEAD", help="for `revision`: the git revision to compare with")
    parser.add_argument("--mvm", help="the binary to time; default: a release build of the working tree")
    parser.add_argument("--runs", type=int, default=5, help="of each side, of which the fastest counts")
    options = parser.parse_intermixed_args()
    mvm = options.mvm or build(ROOT, ROOT / "target")
    chosen = workloads(HELD_OUT if options.held_out else TUNED, options.only)
    by_kind: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if options.race == "start-up":
            for contest in start_up(mvm, scratch):
                contest.ratio(20 * options.runs)
            show_sizes(mvm, chosen)
            return 0
        if options.race == "revision":
            contests = against_revision(mvm, build_revision(options.against, scratch), chosen, scratch)
        elif options.race == "short-loops":
            contests = short_loops(mvm, scratch)
        elif options.race == "c":
            contests = against_c(mvm, chosen, scratch)
        else:
            contests = against_luajit(mvm, options.race == "native", chosen, scratch)
        for contest in contests:
            by_kind.setdefault(contest.kind, []).append(contest.ratio(options.runs))
    ratios = [ratio for kind in by_kind.values() for ratio in kind]
    if not ratios:
        sys.exit("no workload of this race has such a kind or name")
    for kind, its_ratios in by_kind.items():
        summarise(kind, its_ratios)
    if len(by_kind) > 1:
        summarise("all", ratios)
    is_slower = statistics.geometric_mean(ratios) > MEAN_SLOWDOWN or max(ratios) > WORST_SLOWDOWN
    if options.race == "revision" and is_slower:
        sys.exit(f"slower than {options.against}: the thresholds are {MEAN_SLOWDOWN} and {WORST_SLOWDOWN}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
