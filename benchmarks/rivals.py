"""What people use today, in NumPy. Each takes centred x and y, and returns the dx x dy coefficients."""
import numpy as np


def principal_axes(x):
    u, s, vt = np.linalg.svd(x, full_matrices=False)
    kept = s > 1e-12 * s[0]
    return u[:, kept], s[kept], vt[kept].T


def on_standardised(method):
    def fit(x, y):
        spread = x.std(axis=0)
        spread[spread < 1e-12 * np.abs(x).max()] = np.inf
        return method(x / spread, y) / spread[:, None]

    return fit


def least_squares(x, y):
    u, s, v = principal_axes(x)
    return (v / s) @ (u.T @ y)


def ridge(x, y):
    """At the best of 80 penalties by leave-one-out error."""
    u, s, v = principal_axes(x)
    along = u.T @ y
    penalties = np.geomspace(1e-3 * s[-1] ** 2, 1e2 * s[0] ** 2, 80)
    errors = []
    for penalty in penalties:
        kept = s**2 / (s**2 + penalty)
        free = 1 - 1 / len(x) - np.square(u) @ kept
        errors.append(np.square((y - (u * kept) @ along) / free[:, None]).sum())
    return (v * s / (s**2 + penalties[np.argmin(errors)])) @ along


def pls_path(x, y):
    """PLS2 with 0, 1, ... components, up to 30."""
    path, scores, rotations, left = [np.zeros((x.shape[1], y.shape[1]))], [], [], y
    for _ in range(min(30, np.linalg.matrix_rank(x))):
        rotation = np.linalg.svd(x.T @ left, full_matrices=False)[0][:, 0]
        for earlier, its_rotation in zip(scores, rotations):
            rotation = rotation - its_rotation * (earlier @ x @ rotation)
        rotation /= np.linalg.norm(x @ rotation)
        scores.append(x @ rotation)
        rotations.append(rotation)
        loading = scores[-1] @ left
        left = left - np.outer(scores[-1], loading)
        path.append(path[-1] + np.outer(rotation, loading))
    return path


def reduced_rank_path(x, y):
    """Reduced-rank regression at the ranks 0, 1, ... up to 30, and then least squares."""
    whole = least_squares(x, y)
    directions = np.linalg.svd(x @ whole, full_matrices=False)[2]
    return [whole @ directions[:rank].T @ directions[:rank] for rank in range(min(30, len(directions)))] + [whole]


def cross_validated(path):
    """At the step of the path with the least error over five interleaved folds."""

    def fit(x, y):
        whole = path(x, y)
        errors = np.zeros(len(whole))
        for fold in range(5):
            test = np.arange(len(x)) % 5 == fold
            x_mean, y_mean = x[~test].mean(axis=0), y[~test].mean(axis=0)
            steps = path(x[~test] - x_mean, y[~test] - y_mean)
            for step in range(len(whole)):
                errors[step] += np.square(y[test] - y_mean - (x[test] - x_mean) @ steps[min(step, len(steps) - 1)]).sum()
        return whole[np.argmin(errors)]

    return fit


YARDSTICK = "standardised ridge"
RIVALS = {
    YARDSTICK: on_standardised(ridge),
    "ridge": ridge,
    "PLS": on_standardised(cross_validated(pls_path)),
    "reduced rank": cross_validated(reduced_rank_path),
    "least squares": on_standardised(least_squares),
}
