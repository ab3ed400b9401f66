"""Prints the speed tables of docs/performance.md. Fails if an answer differs from NumPy's, or a figure misses its floor."""
import argparse
import csv
import json
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import CORES, baseline, java_command, measure, print_header, print_row, rankfit, start_baseline, start_java, take_turns

PAPER = {"scenario": "regression", "dx": 50, "n": 1000, "rank": 10, "sigma": 0.1, "decay": 0.5, "estimators": ["tlse"]}
SAMPLERS = {"every_row": "NumPy drawing every row", "shortcut": "batched NumPy, same shortcut", "trajectories": "batched NumPy"}
SWEEPS = [
    ("d = 50, n = 1000", {}, "every_row", 10),
    ("d = 50, n = 1000", {}, "shortcut", 2.5),
    ("d = 50, n = 1000, σ = 0.25", {"sigma": 0.25}, "shortcut", 2.5),
    ("d = 16, n = 200", {"dx": 16, "n": 200}, "shortcut", 3),
    ("d = 200, n = 5000", {"dx": 200, "n": 5000}, "shortcut", 1.1),
    ("d = 50, n = 1000, explicit", {"sampling": "explicit"}, "every_row", 2),
    ("system, d = 50, n = 1000", {"scenario": "system"}, "trajectories", 2),
]
FITS = [("by_lstsq", "NumPy's lstsq and svd", 2), ("by_gram", "NumPy's Gram and Cholesky", 0.9)]
FIT_TIMER = "org.rankfit.benchmarks.FitTimer"
WARM_UP_FITS, TIMED_FITS = 5, 21
SECONDS = 20
# One tlse trial at d = 50, r = 10: the solve, a Gram matrix, seven products with r vectors, and the small ones between.
TRIAL_FLOPS = 2 * 50**3 + 7 * 2 * 50**2 * 10 + 7 * 2 * 50 * 10**2


class Benchmark:
    def __init__(self, backend, words, folder):
        self.backend, self.words, self.folder = backend, words, folder
        self.faults = []

    def wants(self, name):
        return not self.words or any(word in name for word in self.words)

    def require(self, holds, fault):
        if not holds:
            self.faults.append(fault)

    def sweep(self, cell, trials, *options, backend=None):
        """Trials a second over the whole process, the summary's row, and the process."""
        spec, out = self.folder / "spec.json", self.folder / "sweep"
        spec.write_text(json.dumps(cell | {"trials": int(trials)}))
        done = rankfit("sweep", spec, "--out", out, "--overwrite", "--backend", backend or self.backend, *options)
        with open(out / "summary.csv") as summary:
            return int(trials) / done.seconds, next(csv.DictReader(summary)), done

    def timed_sweep(self, cell, guessed_rate, *options, seconds=SECONDS, backend=None):
        """Raises the number of trials until the process lasts at least half of `seconds`."""
        while True:
            rate, row, done = self.sweep(cell, guessed_rate * seconds, *options, backend=backend)
            if done.seconds > seconds / 2:
                return rate, row
            guessed_rate = rate * 1.2

    def compare_sweeps(self, name, cell, sampler, floor):
        workers = baseline("sweep", cell, sampler, 3, copies=CORES)
        guess = sum(worker["rate"] for worker in workers)
        ours = self.timed_sweep(cell, guess * floor * 1.5)
        workers += baseline("sweep", cell, sampler, 3, copies=CORES)
        ejml = self.timed_sweep(cell, guess / 2, seconds=SECONDS / 2, backend="ejml")
        rate = sum(worker["rate"] for worker in workers) / 2
        trials = sum(worker["trials"] for worker in workers)
        mean = sum(worker["mean"] * worker["trials"] for worker in workers) / trials
        for _, row in (ours, ejml):
            standard_error = float(row["error_sd"]) * (1 / trials + 1 / int(row["trials"])) ** 0.5
            self.require(abs(float(row["error_mean"]) - mean) < 5 * standard_error and row["failed"] == "0",
                         f"{name}: mean error {row['error_mean']}, and NumPy's {mean}")
        self.report(name, SAMPLERS[sampler], f"{rate:,.0f}/s", f"{ours[0]:,.0f}/s", ours[0] / rate, floor, ejml[0] / rate)

    def compare_fits(self, name):
        random, sigma = np.random.default_rng(1), 0.1
        x = random.standard_normal((20_000, 500))
        a = random.standard_normal((500, 10)) @ random.standard_normal((10, 500)) / 500
        files = self.folder / "x.npy", self.folder / "y.npy"
        np.save(files[0], x)
        np.save(files[1], x @ a.T + sigma * random.standard_normal(x.shape))

        def arguments(side):
            return side, *files, sigma, self.folder / f"{side}.npy"

        timers = {route: start_baseline("fit", *arguments(route)) for route, _, _ in FITS}
        timers[self.backend] = start_java(FIT_TIMER, *arguments(self.backend))
        rounds = take_turns(timers, WARM_UP_FITS + TIMED_FITS)
        seconds = {side: statistics.median(times[WARM_UP_FITS:]) for side, times in rounds.items()}
        seconds["ejml"] = take_turns({"ejml": start_java(FIT_TIMER, *arguments("ejml"))}, 2)["ejml"][-1]
        for route, label, floor in FITS:
            expected = np.load(self.folder / f"{route}.npy")
            for backend in (self.backend, "ejml"):
                gap = np.linalg.norm(np.load(self.folder / f"{backend}.npy") - expected) / np.linalg.norm(expected)
                self.require(gap < 1e-9, f"{name}: {backend} differs from {label} by {gap}")
            theirs, ours = seconds[route], seconds[self.backend]
            self.report(name, label, f"{theirs:.3f} s", f"{ours:.3f} s", theirs / ours, floor, theirs / seconds["ejml"])

    def report(self, name, rival, theirs, ours, ratio, floor, ejml_ratio):
        print_row(name, rival, theirs, ours, f"**{ratio:.3g}×**", f"{floor}×", f"{ejml_ratio:.2g}×")
        self.require(ratio >= floor, f"{name} against {rival}: {ratio:.2f}×, below {floor}×")

    def from_java(self):
        print_header("whole process, d = 50, n = 1000", "trials", "over the command line", "over batched NumPy", "floor")
        numpy = sum(worker["rate"] for worker in baseline("sweep", PAPER, "shortcut", 3, copies=CORES))
        for flags, trials in (["--add-modules=jdk.incubator.vector"], 450_000), ([], 150_000):
            command, row, _ = self.sweep(PAPER, trials)
            done = measure(java_command(flags, "org.rankfit.benchmarks.RunSweep", self.folder / "spec.json"))
            rate = trials / done.seconds
            self.require(abs(float(done.output) / float(row["error_mean"]) - 1) < 1e-9, f"from Java: mean error {done.output}")
            self.require(rate >= (0.75 * command if flags else numpy), f"from Java with {flags or 'no flags'}")
            print_row(f"from Java with `{flags[0]}`" if flags else "from Java with no flags", f"{rate:,.0f}/s",
                      f"{rate / command:.2f}×", f"{rate / numpy:.2f}×", "0.75× the command line" if flags else "1× NumPy")

    def limits(self):
        print_header("figure, at d = 50 and n = 1000 unless stated", "measured", "goal")
        rate, _, million = self.sweep(PAPER, 10**6)
        print_row("resident memory of a million trials", f"{million.resident_mb:.0f} MB", "below 512 MB")
        self.require(million.resident_mb < 512, "resident memory")
        share = rate * TRIAL_FLOPS / baseline("gemm_peak")[0]
        print_row("share of the GEMM peak in that run", f"{share:.0%} at {rate:,.0f} trials/s", "")
        trials = rate * 1.5 * SECONDS
        both, one = [], []
        for threads, rates in [(2, both), (1, one)] * 3 + [(2, both)]:  # in turns, to even out the machine's drift
            rates.append(self.sweep(PAPER, trials, "--threads", threads)[0])
        tlse = statistics.mean(both)
        scaling = tlse / statistics.mean(one)
        cost = tlse / self.sweep(PAPER | {"estimators": ["shrinkage"]}, trials, "--threads", 2)[0]
        print_row("two threads over one", f"{scaling:.2f}×", "at least 1.6×")
        self.require(scaling >= 1.6, "thread scaling")
        print_row("a `shrinkage` trial over a `tlse` trial, with σ known", f"{cost:.2f}×", "at most 3×")
        self.require(cost <= 3, "the cost of shrinkage")
        unknown = PAPER | {"estimators": ["shrinkage"], "knownSigma": False}
        print_row("the same if `shrinkage` must estimate σ", f"{tlse / self.sweep(unknown, trials / 10, '--threads', 2)[0]:.1f}×", "")
        seconds = self.small_fit()
        print_row("`fit` of 542 rows, 106 features and 18 targets, whole process", f"{seconds:.2f} s", "below 1.5 s")
        self.require(seconds < 1.5, "the time of a small fit")

    def small_fit(self):
        random, files = np.random.default_rng(2), (self.folder / "x.csv", self.folder / "y.csv")
        x = random.standard_normal((542, 106))
        for file, table in zip(files, (x, x[:, :3] @ random.random((3, 18)) + random.standard_normal((542, 18)))):
            np.savetxt(file, table, fmt="%.15g", delimiter=",")
        return statistics.median(rankfit("fit", "--x", files[0], "--y", files[1]).seconds for _ in range(5))

    def run(self):
        print_header("workload (`tlse`, rank 10)", "against", "NumPy", f"`{self.backend}`", "ratio", "floor", "`ejml`")
        for name, changes, sampler, floor in SWEEPS:
            if self.wants(name):
                self.compare_sweeps(name, PAPER | changes, sampler, floor)
        if self.wants(name := "one fit, n = 20,000, d = 500"):
            self.compare_fits(name)
        if self.wants("java"):
            self.from_java()
        if self.wants("limits"):
            self.limits()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--backend", default="cpu")
    parser.add_argument("words", nargs="*", help="run the rows whose workload holds one of these; 'java' and 'limits' are the other tables")
    arguments = parser.parse_args()
    print(rankfit("backends").output + f"NumPy {np.__version__}, {CORES} cores")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments.backend, arguments.words, Path(scratch))
        benchmark.run()
    sys.exit("\n".join(benchmark.faults) or None)
