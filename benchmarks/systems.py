"""The figures of docs/identification.md: `identify` beside Octave's subspace methods and VAR, and against their outputs."""
import importlib.util
import itertools
import shutil
import subprocess
import sys

import numpy as np
from processes import ROOT, print_header, print_row
from scipy.io import loadmat, savemat
from scipy.linalg import solve_discrete_are

# Under --data, each with states.csv and perhaps inputs.csv.
RECORDS = ["cdplayer", "evaporator", "glassfurnace", "hairdryer", "powerplant", "robotarm", "e1", "fredmd"]
TRAINING = 0.7
HORIZON = 12
# Pairs of a method and an order. The methods 1 to 3 are those of subspace.m.
ARX = 4
CANDIDATES = list(itertools.product((1, 2, 3, ARX), (1, 2, 3, 4, 6, 8, 10, 13, 16, 20)))
OURS = {"`--lags auto`": ("--lags", "auto"), "`--order auto`": ("--order", "auto")}
PEERS = ["tuned", "VAR (AIC)", "VAR (BIC)"]


class Filter:
    """z' = A z + B u + K e + f and y = C z + D u + e + g. Every model is scored in this form."""

    def __init__(self, a, b, c, d, k, f=0.0, g=0.0):
        self.a, self.b, self.c, self.d, self.k, self.f, self.g = a, b, c, d, k, f, g

    def run(self, y, u, seen):
        """The states and predictions, where the first `seen` outputs are known."""
        z, states, predicted = np.zeros(len(self.a)), [], np.zeros(y.shape)
        for t in range(len(y)):
            states.append(z)
            predicted[t] = self.c @ z + self.d @ u[t] + self.g
            z = self.a @ z + self.b @ u[t] + self.f + (self.k @ (y[t] - predicted[t]) if t < seen else 0)
        return np.array(states), predicted

    def errors(self, y, u, start):
        """One step ahead, and in a free run or, without inputs, 1 to HORIZON steps ahead."""
        with np.errstate(all="ignore"):
            states, predicted = self.run(y, u, len(y))
            if u.shape[1]:
                far = y[start:] - self.run(y, u, start)[1][start:]
            else:
                z, far = states[start:], []
                for h in range(HORIZON):
                    far.append(y[start + h :] - (z @ self.c.T + self.g)[: len(z) - h])
                    z = z @ self.a.T + self.f
                far = np.vstack(far)
            return np.nan_to_num([rms(y[start:] - predicted[start:]), rms(far)], nan=np.inf, posinf=np.inf)


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


def identify(rankfit, y, u, *flags):
    file = rankfit.folder / "export.mat"
    rankfit.run("identify", "--states", y, *(("--inputs", u) if u.shape[1] else ()), *flags, "--export", file)
    saved, inputs = loadmat(file), u.shape[1]
    n = saved["A"].shape[0]
    b, k = saved["B"].reshape(n, saved["D"].shape[1]), saved["K"].reshape(n, y.shape[1])
    intercepts = saved["stateIntercept"].ravel(), saved["outputIntercept"].ravel()
    return Filter(saved["A"], b[:, :inputs], saved["C"].reshape(y.shape[1], n), saved["D"][:, :inputs], k, *intercepts)


def our_errors(rankfit, y, u, start, flags):
    """A free run needs a stable model, as the peers' validation ensures for them."""
    first, far = identify(rankfit, y[:start], u[:start], *flags).errors(y, u, start)
    return first, identify(rankfit, y[:start], u[:start], *flags, "--stable").errors(y, u, start)[1] if u.shape[1] else far


def subspace(folder, y, u, candidates):
    savemat(folder / "data.mat", {"y": y, "u": u, "candidates": np.array(candidates, float)})
    subprocess.run(["octave", "-q", ROOT / "benchmarks/subspace.m", folder / "data.mat", folder / "fits.mat"], capture_output=True, check=True)
    return [Filter(*cell.ravel()) if cell.size else None for cell in loadmat(folder / "fits.mat")["models"].ravel()]


def least_squares(y, u, lags, first, feedthrough):
    """On equally many lags of outputs and inputs, from the row `first` on. Returns the model and its residuals."""
    d, m, both = y.shape[1], u.shape[1], np.c_[y, u]
    x = np.hstack([np.ones((len(y) - first, 1)), feedthrough * u[first:], *(both[first - k : -k] for k in range(1, lags + 1))])
    w, entry = np.linalg.lstsq(x, y[first:], rcond=None)[0].T, np.eye(lags * (d + m), d + m)
    g, direct, c, k = w[:, 0], w[:, 1 : 1 + m], w[:, 1 + m :], entry[:, :d]
    return Filter(np.eye(len(entry), k=-(d + m)) + k @ c, entry[:, d:] + k @ direct, c, direct, k, k @ g, g), y[first:] - x @ w.T


def tuned_errors(folder, y, u, start):
    """For each score, the method and order that do best on the last part of the training rows, fitted to all of them."""

    def fits(rows, candidates):
        found = iter(subspace(folder, y[:rows], u[:rows], [c for c in candidates if c[0] != ARX] or CANDIDATES[:1]))
        return [least_squares(y[:rows], u[:rows], n, n, False)[0] if method == ARX else next(found) for method, n in candidates]

    inner = int(TRAINING * start)
    tried = np.array([fit.errors(y[:start], u[:start], inner) if fit else (np.inf, np.inf) for fit in fits(inner, CANDIDATES)])
    best = fits(start, [CANDIDATES[k] for k in tried.argmin(axis=0)])
    return [fit.errors(y, u, start)[score] for score, fit in enumerate(best)]


def var_errors(y, u, start, penalty):
    """With feedthrough, at the lags that a criterion picks."""
    channels = y.shape[1] + u.shape[1]
    most = max(1, min(40, start // (3 * channels)))

    def criterion(lags):
        e = least_squares(y[:start], u[:start], lags, most, True)[1]
        return len(e) * np.linalg.slogdet(e.T @ e)[1] + penalty(len(e)) * lags * channels * y.shape[1]

    lags = min(range(1, most + 1), key=criterion)
    return least_squares(y[:start], u[:start], lags, lags, True)[0].errors(y, u, start)


def all_errors(rankfit, y, u):
    """Of ours and then of the peers, in standard deviations of the training rows."""
    start = int(TRAINING * len(y))
    y, u = ((series - series[:start].mean(axis=0)) / series[:start].std(axis=0) for series in (y, u))
    tuned = tuned_errors(rankfit.folder, y, u, start) if u.shape[1] and shutil.which("octave") else (np.nan, np.nan)
    ours = [our_errors(rankfit, y, u, start, flags) for flags in OURS.values()]
    return np.array([*ours, tuned, var_errors(y, u, start, lambda rows: 2), var_errors(y, u, start, np.log)])


def print_records(rankfit, records):
    if not records:
        return
    print_header("record", "rows", "outputs", "inputs", *OURS, *PEERS)
    errors = []
    for name, (y, u) in records.items():
        errors.append(all_errors(rankfit, y, u))
        print_row(name, *y.shape, u.shape[1], *("" if np.isnan(first) else f"{first:.3g} / {far:.3g}" for first, far in errors[-1]))
    logs = np.log(errors)
    for k, name in enumerate(OURS):
        ratios = [logs[:, k] - logs[:, len(OURS) + peer] for peer in range(len(PEERS))]
        cells = ("" if np.isnan(r).all() else "{:.2f} / {:.2f}".format(*np.exp(np.nanmean(r, axis=0))) for r in ratios)
        print_row(f"{name} over the peer", *[""] * (3 + len(OURS)), *cells)


def shared_records(data):
    def read(file):
        return np.loadtxt(file, delimiter=",", skiprows=1, ndmin=2)

    for folder in (data / name for name in RECORDS if data and (data / name).is_dir()):
        y = read(folder / "states.csv")
        yield folder.name, (y, read(folder / "inputs.csv") if (folder / "inputs.csv").exists() else y[:, :0])


def packaged_records():
    """Series that come with statsmodels. No constant of rankfit was chosen on them."""
    from statsmodels import datasets

    def table(name):
        return getattr(datasets, name).load_pandas().data

    series = {
        "sunspots": table("sunspots")[["SUNACTIVITY"]].values,
        "elnino": table("elnino").values[:, 1:].reshape(-1, 1),
        "macrodata, growth": np.diff(np.log(table("macrodata")[["realgdp", "realcons", "realinv", "cpi"]].values), axis=0),
        "interest_inflation": table("interest_inflation")[["Dp", "R"]].values,
        "co2, weekly change": np.diff(table("co2").interpolate().values, axis=0),
    }
    return {name: (y, y[:, :0]) for name, y in series.items()}


def random_plant(rng, order, rows, feedback):
    """Two inputs and two outputs with noise, perhaps under a controller that answers at once, and the best filter."""
    while True:
        a = rng.standard_normal((order, order))
        a *= rng.uniform(0.7, 0.95) / abs(np.linalg.eigvals(a)).max()
        b, c = rng.standard_normal((order, 2)), rng.standard_normal((2, order)) / np.sqrt(order)
        control = feedback * rng.standard_normal((2, 2))
        if abs(np.linalg.eigvals(a - b @ control @ c)).max() < 0.97:
            break
    z, y, u = np.zeros(order), np.zeros((rows, 2)), rng.standard_normal((rows, 2))
    for t in range(rows):
        y[t] = c @ z + 0.3 * rng.standard_normal(2)
        u[t] -= control @ y[t]
        z = a @ z + b @ u[t] + 0.1 * rng.standard_normal(order)
    p = solve_discrete_are(a.T, c.T, 0.01 * np.eye(order), 0.09 * np.eye(2))
    return y, u, Filter(a, b, c, np.zeros((2, 2)), a @ p @ c.T @ np.linalg.inv(c @ p @ c.T + 0.09 * np.eye(2)))


def print_plants(rankfit, count=25):
    print_header("rows", "loop", "order exact", "too low", "too high", "error over the true filter's")
    for rows, feedback in ((200, 0), (2000, 0), (2000, 0.2)):
        misses, ratios = [], []
        for seed in range(count):
            order = 2 + seed % 5
            y, u, truth = random_plant(np.random.default_rng([rows, seed]), order, rows + 1000, feedback)
            fit = identify(rankfit, y[:rows], u[:rows], "--order", "auto")
            misses.append(np.sign(len(fit.a) - order))
            ratios.append(fit.errors(y, u, rows)[0] / truth.errors(y, u, rows)[0])
        print_row(rows, "closed" if feedback else "open", *(f"{misses.count(sign) / count:.0%}" for sign in (0, -1, 1)), f"{np.mean(ratios):.3f}")


def printed(rankfit, *words):
    rankfit.run(*words, "--out", rankfit.folder / "table.npy")
    return np.load(rankfit.folder / "table.npy")


def gap(ours, theirs):
    return f"{abs(ours - theirs).max() / abs(theirs).max():.0e}"


def print_octave_agreement(rankfit):
    log, folder = ("--states", ROOT / "examples/plant.csv", "--input-columns", "heater,flow"), rankfit.folder
    for flags in (("--order", 5, "--feedthrough"), ("--lags", 2, "--input-lags", 3, "--feedthrough")):
        rankfit.model("identify", *log, *flags, "--export", folder / "plant.mat")
        step, bode = (printed(rankfit, "response", folder / "model.json", "--kind", kind, "--steps", 50)[:, 1:] for kind in ("step", "frequency"))
        savemat(folder / "grid.mat", {"w": 2 * np.pi * np.load(folder / "table.npy")[:, 0]})
        script = """pkg load control; load plant.mat; load grid.mat; sys = ss(A, B, C, D, Ts); steps = []; bodes = [];
            for i = 1:2, for j = 1:2
              [gain, phase] = bode(sys(i, j), w); bodes = [bodes, gain(:) .* exp(1i * pi / 180 * phase(:))];
              steps = [steps, lsim(sys(i, j), ones(51, 1))];
            end, end, save -v7 theirs.mat steps bodes"""
        subprocess.run(["octave", "-q", "--eval", script], cwd=folder, capture_output=True, check=True)
        theirs, name = loadmat(folder / "theirs.mat"), "`" + " ".join(map(str, flags)) + "`"
        print_row(f"step response of {name}", "Octave's `ss` and `lsim` on the export", gap(step, theirs["steps"]))
        print_row(f"frequency response of {name}", "Octave's `ss` and `bode` on the export", gap(bode[:, ::2] * np.exp(1j * np.radians(bode[:, 1::2])), theirs["bodes"]))


def print_statsmodels_agreement(rankfit, y):
    from statsmodels.tsa.api import VAR

    theirs, model = VAR(y).fit(3), rankfit.folder / "model.json"
    rankfit.model("identify", "--states", y, "--lags", 3, "--estimator", "lse")
    limits = printed(rankfit, "forecast", model, "--states", y, "--steps", 12, "--interval", 0.9)[:, y.shape[1] :]
    _, lower, upper = theirs.forecast_interval(y[-3:], 12, alpha=0.1)
    print_row("`forecast --interval` of `lse`", "statsmodels' `forecast_interval`", gap(limits, np.dstack([lower, upper]).reshape(12, -1)))
    impulses = printed(rankfit, "response", model, "--kind", "impulse", "--steps", 12)[:, 1:]
    print_row("impulse response to shocks", "statsmodels' `irf`", gap(impulses, theirs.irf(12).irfs.reshape(13, -1)))


def systems(rankfit, places):
    packaged = packaged_records() if importlib.util.find_spec("statsmodels") else {}
    if not packaged or not shutil.which("octave"):
        print("Some peers are left out. On Debian: apt-get install octave octave-control python3-statsmodels", file=sys.stderr)
    print_records(rankfit, dict(shared_records(places.data)))
    print_records(rankfit, packaged)
    print_plants(rankfit)
    print_header("ours", "theirs", "largest difference, relative")
    if shutil.which("octave"):
        print_octave_agreement(rankfit)
    if packaged:
        print_statsmodels_agreement(rankfit, packaged["macrodata, growth"][0])
