"""tlse in NumPy, as fast as we know how to write it. `baselines.py FUNCTION JSON_ARGUMENTS` prints JSON."""
import json
import sys
import time

import numpy as np
from scipy import linalg

CONFIDENCE = np.log(1 / 0.05)


class Study:
    """One cell of a sweep. Each way to sample returns a stack of XᵀX and a stack of least-squares estimates of Aᵀ."""

    def __init__(self, cell):
        self.d, self.n, self.sigma = cell["dx"], cell["n"], cell["sigma"]
        self.random = np.random.default_rng()
        is_system = cell["scenario"] == "system"
        values = (np.arange(cell["rank"]) + 1.0 + is_system) ** -cell["decay"]
        # The error's distribution does not depend on the singular vectors.
        vectors = linalg.orth(self.random.standard_normal((self.d, cell["rank"])))
        self.truth = (vectors * values) @ vectors.T
        self.width = np.sqrt(self.d + CONFIDENCE) if is_system else 2 * np.sqrt(self.d) + np.sqrt(CONFIDENCE)
        self.above = np.triu_indices(self.d, 1)

    def every_row(self):
        x, noise = self.random.standard_normal((2, max(1, 100_000 // (self.n * self.d)), self.n, self.d))
        noise *= self.sigma
        noise += x @ self.truth
        return self.regress(x, noise)

    def shortcut(self):
        count, d = max(1, 80_000 // self.d**2), self.d
        factors = np.zeros((count, d, d))
        factors[(slice(None), *self.above)] = self.random.standard_normal((count, d * (d - 1) // 2))
        factors.reshape(count, -1)[:, :: d + 1] = self.random.chisquare(self.n - np.arange(d), (count, d)) ** 0.5
        estimates = self.random.standard_normal((count, d, d))
        for factor, estimate in zip(factors, estimates):
            # In place on the transposed views, which are Fortran-ordered.
            linalg.blas.dtrsm(self.sigma, factor.T, estimate.T, side=1, lower=1, overwrite_b=1)
        estimates += self.truth
        return factors.mT @ factors, estimates

    def trajectories(self):
        path = self.random.normal(0, self.sigma, (self.n + 1, 32, self.d))
        path[0] = 0
        for now, following in zip(path, path[1:]):
            following += now @ self.truth
        return self.regress(path[:-1].swapaxes(0, 1), path[1:].swapaxes(0, 1))

    @staticmethod
    def regress(x, y):
        gram = x.mT @ x
        return gram, np.linalg.solve(gram, x.mT @ y)

    def errors(self, grams, estimates):
        squared_threshold = (2 * self.sigma * self.width) ** 2 / np.linalg.eigvalsh(grams)[:, 0]
        squares, directions = np.linalg.eigh(estimates.mT @ estimates)
        kept = squares > squared_threshold[:, None]
        first = self.d - kept.sum(1).max()
        leading = directions[:, :, first:] * kept[:, None, first:]
        misses = estimates @ leading @ leading.mT - self.truth
        return np.einsum("tij,tij->t", misses, misses) / np.vdot(self.truth, self.truth)


def sweep(cell, sampler, seconds):
    study = Study(cell)
    sample = getattr(study, sampler)
    study.errors(*sample())
    batches, start = [], time.perf_counter()
    while (elapsed := time.perf_counter() - start) < seconds:
        batches.append(study.errors(*sample()))
    errors = np.concatenate(batches)
    return {"rate": len(errors) / elapsed, "trials": len(errors), "mean": errors.mean()}


def by_lstsq(x, y):
    estimate, _, _, values = np.linalg.lstsq(x, y)
    return estimate, values[-1]


def by_gram(x, y):
    gram = x.T @ x
    factor = np.linalg.cholesky(gram)
    # Within NumPy: SciPy has an OpenBLAS of its own, and the two would fight over the cores.
    inverse = np.linalg.inv(factor)
    return inverse.T @ (inverse @ (x.T @ y)), np.linalg.eigvalsh(gram)[0] ** 0.5


def fit(route, x_file, y_file, sigma, out):
    """For each line of input, saves the coefficients and prints the fit's seconds."""
    x, y = np.load(x_file), np.load(y_file)

    def once():
        estimate, least = globals()[route](x, y)
        u, s, vt = np.linalg.svd(estimate, full_matrices=False)
        k = (s > 2 * sigma * (x.shape[1] ** 0.5 + y.shape[1] ** 0.5 + CONFIDENCE**0.5) / least).sum()
        return (u[:, :k] * s[:k]) @ vt[:k]

    for _ in sys.stdin:
        start = time.perf_counter()
        estimate = once()
        seconds = time.perf_counter() - start
        np.save(out, estimate.T)
        print(seconds, flush=True)


def gemm_peak():
    a = np.random.default_rng(0).random((2000, 2000))
    return 2 * len(a) ** 3 / min(timed(lambda: a @ a) for _ in range(6))


def loadtxt(file):
    return timed(lambda: np.loadtxt(file, delimiter=",", skiprows=1))


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*json.loads(sys.argv[2]))))
