"""Prints the tables of whole commands in docs/performance.md. Fails if an answer is wrong, or a figure misses its floor."""
import argparse
import json
import math
import os
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from processes import CORES, ROOT, java_command, measure, print_header, print_row, rankfit, start, take_turns

FIT = ("fit", "--x", "x.npy", "--y", "y.npy", "--out", "out.npz")
IDENTIFY = ("identify", "--states", "states.npy", "--out", "out.npz")
SETS, SET_ROWS, WARM_UP_ROUNDS, TIMED_ROUNDS = 10_000, 200, 6, 9


@dataclass
class Job:
    """`data`, `rival` and `check` are calls of jobs.py."""

    name: str
    data: tuple
    command: tuple
    check: str
    rival: tuple = ()
    floor: float = 0
    megabytes: float = math.inf


def regression(rows, dx, dy, *race):
    return Job(f"`fit`, {rows:,} × {dx:,} × {dy:,}", ("save_regression", rows, dx, dy), FIT, "check_regression", *race)


def snapshots(points, *race):
    return Job(f"`identify`, 150 snapshots of {points:,} points", ("save_waves", 150, points), IDENTIFY, "check_waves", *race)


RIVALS = {"by_gram": "Gram matrices", "by_lstsq": "`lstsq` and `svd`", "by_thin_svd": "a thin SVD",
          "by_lagged_lstsq": "`lstsq` and `eigvals`", "by_product": "one product"}
RACES = {
    "tall": regression(100_000, 500, 500, ("by_gram",), 0.5),
    "long": regression(2_000_000, 50, 50, ("by_gram",), 1),
    "square": regression(3200, 1500, 1500, ("by_lstsq",), 0.8, 900),
    "targets": regression(200, 20, 20_000, ("by_lstsq",), 0.35, 400),
    "field": snapshots(5000, ("by_thin_svd",)),
    "snapshots": snapshots(100_000, ("by_thin_svd",), 0.7, 1000),
    "lags": Job("`identify`, 20,000 instants of 30 states, 40 lags", ("save_series", 20_000, 30),
                (*IDENTIFY[:3], "--lags", 40, "--out", "out.json"), "check_series", ("by_lagged_lstsq", 40), 1),
    "predict": Job("`predict`, 100,000 × 500 to 500", ("save_new_rows", 100_000, 500, 500),
                   ("predict", "model.json", "--x", "new.npy", "--out", "out.npy"), "check_predictions", ("by_product",), 0.7, 900),
}
# Each a hundredfold in size. The first step is mostly start-up, and the second shows the slope.
SCALES = {
    "rows": [regression(rows, 50, 50) for rows in (40_000, 400_000, 4_000_000)],
    "targets": [regression(200, 20, targets) for targets in (2000, 20_000, 200_000)],
    "points": [snapshots(points) for points in (2000, 20_000, 200_000)],
}
MOST_TIME_TENFOLD, MOST_MEMORY_TENFOLD = 13, 10


def call(function, *arguments):
    """In a process of its own: a child's peak memory starts at its parent's, so this one must hold no data."""
    return [sys.executable, "-B", ROOT / "benchmarks/jobs.py", function, json.dumps(arguments)]


def remove(pattern):
    for file in Path().glob(pattern):
        file.unlink()


class Benchmark:
    def __init__(self, backend, turns):
        self.backend, self.turns = backend, turns
        self.faults = []

    def require(self, holds, fault):
        if not holds:
            self.faults.append(fault)

    def time(self, job):
        """The fastest turn of rankfit and of the rival, if there is one."""
        measure(call(*job.data))
        if job.command[0] == "predict":
            rankfit(*FIT[:5], "--estimator", "lse", "--out", "model.json")
            measure(call("unpack_model"))
        os.sync()
        ours, theirs = [], []
        for _ in range(self.turns):
            remove("out.*")
            ours.append(rankfit(*job.command, "--backend", self.backend))
            if job.rival:
                remove("theirs.*")
                theirs.append(measure(call(*job.rival)))
        measure(call(job.check))
        remove("*")
        return [min(turns, key=lambda done: done.seconds, default=None) for turns in (ours, theirs)]

    def races(self, jobs):
        print_header("whole command", "NumPy script", "NumPy", "rankfit", "ratio", "floor")
        for job in jobs:
            ours, theirs = self.time(job)
            ratio = theirs.seconds / ours.seconds
            figures = [f"{done.seconds:.2f} s, {done.resident_mb:,.0f} MB" for done in (theirs, ours)]
            floor = (f"{job.floor}×" if job.floor else "") + (f", {job.megabytes:,} MB" if job.megabytes < math.inf else "")
            print_row(job.name, RIVALS[job.rival[0]], *figures, f"**{ratio:.2f}×**", floor)
            self.require(ratio >= job.floor, f"{job.name}: {ratio:.2f}×, below {job.floor}×")
            self.require(ours.resident_mb <= job.megabytes, f"{job.name}: {ours.resident_mb:.0f} MB, above {job.megabytes}")

    def scaling(self):
        print_header("whole command", "time", "over the row above", "resident", "over the row above")
        for jobs in SCALES.values():
            before = None
            for job in jobs:
                done, growth = self.time(job)[0], ["", ""]
                if before:
                    slower, larger = done.seconds / before.seconds, done.resident_mb / before.resident_mb
                    growth = [f"{slower:.1f}×", f"{larger:.1f}×"]
                    self.require(slower <= MOST_TIME_TENFOLD and larger <= MOST_MEMORY_TENFOLD, f"{job.name} grew by {growth}")
                print_row(job.name, f"{done.seconds:.2f} s", growth[0], f"{done.resident_mb:,.0f} MB", growth[1])
                before = done

    def small_fits(self):
        measure(call("save_regression", SETS * SET_ROWS, 10, 5))
        sides = {"no flags": ([], 1 / 1.5), "`--add-modules=jdk.incubator.vector`": (["--add-modules=jdk.incubator.vector"], 1)}
        timers = {"numpy": start(call("small_fits", SETS, SET_ROWS))}
        for index, (name, (flags, _)) in enumerate(sides.items()):
            arguments = self.backend, "x.npy", "y.npy", SETS, f"ours{index}.npy"
            timers[name] = start(java_command(flags, "org.rankfit.benchmarks.SmallFitsTimer", *arguments))
        rounds = take_turns(timers, WARM_UP_ROUNDS + TIMED_ROUNDS)
        micros = {name: statistics.median(seconds[WARM_UP_ROUNDS:]) / SETS * 1e6 for name, seconds in rounds.items()}
        print_header(f"`fitAll` of {SETS:,} sets of {SET_ROWS} × 10 × 5", "batched NumPy", "rankfit", "ratio", "floor", "first call")
        for index, (name, (_, floor)) in enumerate(sides.items()):
            measure(call("check_small_fits", f"ours{index}.npy"))
            ratio = micros["numpy"] / micros[name]
            print_row(name, f"{micros['numpy']:.0f} µs a set", f"{micros[name]:.0f} µs", f"**{ratio:.2f}×**", f"{floor:.2g}×",
                      f"{rounds[name][0] / SETS * 1e6:.0f} µs")
            self.require(ratio >= floor, f"fitAll with {name}: {ratio:.2f}×, below {floor:.2g}×")
        remove("*")


if __name__ == "__main__":
    parts = [*RACES, "scaling", "small"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--backend", default="auto")
    parser.add_argument("--turns", type=int, default=3, help="how often each command runs")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; by default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    chosen = arguments.parts or parts
    print(rankfit("backends").output + f"{CORES} cores")
    benchmark = Benchmark(arguments.backend, arguments.turns)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        if races := [job for name, job in RACES.items() if name in chosen]:
            benchmark.races(races)
        if "scaling" in chosen:
            benchmark.scaling()
        if "small" in chosen:
            benchmark.small_fits()
    sys.exit("\n".join(benchmark.faults) or None)
