#!/usr/bin/env python3
"""Times whole processes on the workloads, the two sides in alternation, and checks every answer.

docs/performance.md gives the method and the current figures.
"""

import argparse
import csv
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
WORKLOADS = ROOT / "benches" / "workloads"
TWINS = WORKLOADS / "twins"

# How much slower than the other revision the working tree may be: on any one row, and in the geometric mean.
WORST_SLOWDOWN = 1.25
MEAN_SLOWDOWN = 1.06


@dataclass
class Contest:
    """Two commands that must print the same answer."""

    name: str
    ours: list[str]
    theirs: list[str]
    answer: str
    stdin: str = ""

    def seconds(self, command: list[str]) -> float:
        start = time.perf_counter()
        done = subprocess.run(command, input=self.stdin, capture_output=True, text=True, check=False)
        elapsed = time.perf_counter() - start
        # Math++ writes the whole number 48762464 as 4.8762464E7.
        words = [
            f"{float(word):.0f}" if re.fullmatch(r"\d+\.(0|\d+E\d+)", word) else word for word in done.stdout.split()
        ]
        if done.returncode or words != self.answer.split():
            sys.exit(f"{self.name}: {command[0]} printed {done.stdout + done.stderr!r:.200}, not {self.answer!r}")
        return elapsed

    def ratio(self, runs: int) -> float:
        pairs = [(self.seconds(self.ours), self.seconds(self.theirs)) for _ in range(runs)]
        ours, theirs = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
        print(f"{self.name:32}{ours * 1000:9.1f} ms{theirs * 1000:9.1f} ms{ours / theirs:7.2f}", flush=True)
        return ours / theirs


@dataclass
class Workload:
    file: Path
    size: str
    answer: str

    def arguments(self, scratch: Path) -> list[str]:
        """Math++ reads its size, Floor takes it as an argument, and in the others it is the first number."""
        if self.file.suffix in (".mpp", ".floor"):
            return ["run", str(self.file), *([self.size] if self.file.suffix == ".floor" else [])]
        sized = scratch / self.file.name
        sized.write_text(re.sub(r"\d+", self.size, self.file.read_text("utf-8"), count=1), "utf-8")
        return ["run", str(sized)]


def workloads(sets: list[str], only: list[str]) -> list[Workload]:
    with (WORKLOADS / "workloads.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["set"] in sets]
    chosen = [row for row in rows if any(part in row["file"] for part in only or [""])]
    return [Workload(WORKLOADS / row["file"], row["size"], row["answer"]) for row in chosen]


def build(tree: Path, target: Path) -> str:
    subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir", target], cwd=tree, check=True)
    return str(target / "release" / "mvm")


def build_revision(revision: str, scratch: Path) -> str:
    archive = subprocess.run(["git", "archive", revision], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    (scratch / "tree").mkdir()
    # With today's times on its files, so that cargo never takes them for those of the last revision that it built.
    subprocess.run(["tar", "-xm", "-C", scratch / "tree"], input=archive, check=True)
    return build(scratch / "tree", ROOT / "target" / "revision")


def against_peers(race: str, mvm: str, chosen: list[Workload], scratch: Path) -> Iterator[Contest]:
    ours, theirs = (["--no-jit"], ["-joff"]) if race == "interpreter" else ([], [])
    lua = ["luajit", *theirs, str(TWINS / "loops.lua")]
    peer = [sys.executable, str(TWINS / "rationals.py")] if race == "rational" else lua
    for each in chosen:
        if (each.file.suffix == ".floor") == (race == "rational"):
            command = [mvm, *each.arguments(scratch), *ours]
            yield Contest(each.file.name, command, [*peer, each.file.stem, each.size], each.answer, each.size)


def against_revision(mvm: str, other: str, chosen: list[Workload], scratch: Path) -> Iterator[Contest]:
    for each in chosen:
        for flags in [["--no-jit"]] if each.file.suffix == ".floor" else [["--no-jit"], []]:
            words = [*each.arguments(scratch), *flags]
            yield Contest(" ".join([each.file.name, *flags]), [mvm, *words], [other, *words], each.answer, each.size)


def start_up(mvm: str, scratch: Path) -> Iterator[Contest]:
    yield Contest("1+1 against luajit", [mvm, "run", "-d", "mathpp", "-e", "1+1"], ["luajit", "-e", "print(1+1)"], "2")
    source, compiled = scratch / "long.mpp", scratch / "long.mbc"
    source.write_text("?>a\n" + "a+1>a\n" * 99_998 + "a\n")
    subprocess.run([mvm, "compile", source], check=True)
    yield Contest("100,000 lines, .mbc to source", [mvm, "run", str(compiled)], [mvm, "run", str(source)], "99999", "1")


def show_sizes(mvm: str, chosen: list[Workload]) -> None:
    compiled = sum(len(subprocess.check_output([mvm, "compile", each.file, "-o", "-"])) for each in chosen)
    sources = sum(each.file.stat().st_size for each in chosen)
    print(f"{'size, .mbc to source':32}{compiled:9} B {sources:9} B {compiled / sources:7.2f}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("race", choices=["interpreter", "native", "rational", "start-up", "revision"])
    parser.add_argument("only", nargs="*", help="run only the workloads whose file name holds one of these")
    parser.add_argument("--against", default="HEAD", help="for `revision`: the git revision to compare with")
    parser.add_argument("--set", action="append", choices=["core", "more"], help="default: core")
    parser.add_argument("--runs", type=int, default=5, help="of each side, of which the fastest counts")
    options = parser.parse_intermixed_args()
    mvm, chosen = build(ROOT, ROOT / "target"), workloads(options.set or ["core"], options.only)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if options.race == "start-up":
            for contest in start_up(mvm, scratch):
                contest.ratio(20 * options.runs)
            show_sizes(mvm, chosen)
            return 0
        if options.race == "revision":
            contests = against_revision(mvm, build_revision(options.against, scratch), chosen, scratch)
        else:
            contests = against_peers(options.race, mvm, chosen, scratch)
        ratios = [contest.ratio(options.runs) for contest in contests]
    if not ratios:
        sys.exit("no workload of this race has such a name")
    mean, worst = statistics.geometric_mean(ratios), max(ratios)
    print(f"geometric mean {mean:.2f}, worst {worst:.2f}")
    if options.race == "revision" and (mean > MEAN_SLOWDOWN or worst > WORST_SLOWDOWN):
        sys.exit(f"slower than {options.against}: the thresholds are {MEAN_SLOWDOWN} and {WORST_SLOWDOWN}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
