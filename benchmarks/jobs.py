"""The data, NumPy rivals and checks of commands.py. `jobs.py FUNCTION JSON_ARGUMENTS` runs one in the current folder."""
import json
import sys
import time

import numpy as np

RANK, NOISE = 5, 0.3
TURNS = np.array([0.15, 0.35, 0.55])  # of the three waves, in radians a step
PERSISTENCE = 0.6


def save_regression(rows, features, targets):
    random = np.random.default_rng(rows)
    left, right = random.normal(size=(targets, RANK)), random.normal(size=(features, RANK)) / features**0.5
    x = random.normal(size=(rows, features))
    np.save("x.npy", x)
    np.save("y.npy", x @ right @ left.T + random.normal(0, NOISE, (rows, targets)))
    np.savez("truth.npz", left=left, right=right)


def save_waves(instants, points):
    phases = np.outer(np.arange(instants), TURNS)
    places = np.outer(np.arange(1, 4), np.linspace(0, 2 * np.pi, points))
    field = np.cos(phases) @ np.cos(places) + np.sin(phases) @ np.sin(places)
    np.save("states.npy", field + np.random.default_rng(1).normal(0, 0.01, field.shape))


def save_series(instants, states):
    series = np.random.default_rng(2).normal(size=(instants, states))
    for before, after in zip(series, series[1:]):
        after += PERSISTENCE * before
    np.save("states.npy", series)


def save_new_rows(rows, features, targets):
    """Also the few rows of pure noise that give a model of full rank."""
    random = np.random.default_rng(3)
    np.save("new.npy", random.normal(size=(rows, features)))
    np.save("x.npy", random.normal(size=(3 * features, features)))
    np.save("y.npy", random.normal(size=(3 * features, targets)))


def unpack_model():
    with open("model.json") as file:
        model = json.load(file)
    np.savez("terms.npz", a=model["coefficients"], c=model["intercept"])


def centred():
    tables = np.load("x.npy"), np.load("y.npy")
    for table in tables:
        table -= table.mean(axis=0)
    return tables


def by_gram():
    x, y = centred()
    xx = x.T @ x
    estimate = np.linalg.solve(xx, x.T @ y)
    return y.T @ y, np.linalg.eigh(xx), np.linalg.eigh(estimate.T @ estimate)


def by_lstsq():
    estimate = np.linalg.lstsq(*centred())[0]
    return np.linalg.svd(estimate, full_matrices=False)


def by_thin_svd():
    """Exact DMD, told the rank."""
    field, rank = np.load("states.npy"), 2 * len(TURNS)
    in_time, values, in_space = np.linalg.svd(field[:-1].T, full_matrices=False)[::-1]
    image = field[1:].T @ (in_time[:rank].T / values[:rank])
    np.save("theirs.npy", image @ np.linalg.eig(in_space[:, :rank].T @ image).eigenvectors)


def by_lagged_lstsq(lags):
    series = np.load("states.npy")
    past = np.concatenate([series[lags - back : len(series) - back] for back in range(1, lags + 1)], axis=1)
    companion = np.eye(past.shape[1], k=-series.shape[1])
    companion[: series.shape[1]] = np.linalg.lstsq(past, series[lags:])[0].T
    return np.linalg.eigvals(companion)


def by_product():
    np.save("theirs.npy", np.load("new.npy") @ np.load("terms.npz")["a"].T)


def check_regression():
    found, truth = (saved["left"] @ saved["right"].T for saved in map(np.load, ("out.npz", "truth.npz")))
    assert np.linalg.norm(found - truth) < 0.06 * np.linalg.norm(truth), "the coefficients are far from the truth"


def check_waves():
    poles = sorted(np.load("out.npz")["eigenvalues"], key=abs)[-2 * len(TURNS) :]
    np.testing.assert_allclose(np.sort(np.angle(poles))[len(TURNS) :], TURNS, atol=1e-3)


def check_series():
    """Shrinking biases single entries, so the whole error is held to that expected of least squares."""
    with open("out.json") as file:
        model = json.load(file)
    found = np.array(model["coefficients"])
    error = np.sum((found - PERSISTENCE * np.eye(*found.shape)) ** 2)
    expected = found.size * (1 + PERSISTENCE**2) / model["samples"]
    assert error < expected, f"the squared error is {error}, and that of least squares about {expected}"


def check_predictions():
    np.testing.assert_allclose(np.load("out.npy"), np.load("theirs.npy") + np.load("terms.npz")["c"], atol=1e-11)


def small_fits(sets, rows):
    """tlse with an intercept and σ estimated, on a stack of sets. Prints the seconds for each line of input."""
    x, y = (np.load(name).reshape(sets, rows, -1) for name in ("x.npy", "y.npy"))
    dx, dy = x.shape[2], y.shape[2]

    def fit(x, y):
        x, y = x - x.mean(axis=1, keepdims=True), y - y.mean(axis=1, keepdims=True)
        xx, xy = x.mT @ x, x.mT @ y
        estimate = np.linalg.solve(xx, xy)
        misfit = np.einsum("sij,sij->s", y, y) - np.einsum("sij,sij->s", estimate, xy)
        sigma = np.sqrt(misfit / (dy * (rows - dx - 1)))
        threshold = 2 * sigma * (dx**0.5 + dy**0.5 + np.log(20) ** 0.5) / np.sqrt(np.linalg.eigvalsh(xx)[:, 0])
        squares, directions = np.linalg.eigh(estimate.mT @ estimate)
        kept = directions * (squares > threshold[:, None] ** 2)[:, None, :]
        return (estimate @ kept @ kept.mT).mT

    for _ in sys.stdin:
        start = time.perf_counter()
        found = np.concatenate([fit(x[first : first + 250], y[first : first + 250]) for first in range(0, sets, 250)])
        seconds = time.perf_counter() - start
        np.save("theirs.npy", found.reshape(sets, -1))
        print(seconds, flush=True)


def check_small_fits(ours):
    np.testing.assert_allclose(np.load(ours), np.load("theirs.npy"), atol=1e-9)


if __name__ == "__main__":
    globals()[sys.argv[1]](*json.loads(sys.argv[2]))
