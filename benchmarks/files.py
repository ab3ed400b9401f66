"""Prints the file table of docs/performance.md: `fit` on CSV of 50 + 50 columns, with a heap of 256 MB."""
import argparse
import io
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import baseline, print_header, print_row, rankfit

BLOCK = 20_000
TARGETS = [f"y{j}" for j in range(50)]


def main(most_rows, folder):
    random = np.random.default_rng(3)
    x = random.standard_normal((BLOCK, 50))
    y = x @ random.standard_normal((50, 50)) + random.standard_normal((BLOCK, 50))
    text = io.StringIO()
    np.savetxt(text, np.c_[x, y], fmt="%.17g", delimiter=",")
    # A file repeats one block of rows, which leaves the least-squares coefficients as they are.
    expected = np.linalg.lstsq(np.c_[x, np.ones(BLOCK)], y)[0][:-1].T
    file, written, faults = folder / "rows.csv", 0, []
    file.write_text(",".join([f"x{j}" for j in range(50)] + TARGETS) + "\n")
    print_header("rows", "CSV", "`fit`, whole process", "per million rows", "resident", "`loadtxt` alone", "ratio")
    for rows in (most_rows // 10, 3 * most_rows // 10, most_rows):
        with open(file, "a") as stream:
            while written < rows:
                stream.write(text.getvalue())
                written += BLOCK
        done = rankfit("fit", "--data", file, "--targets", ",".join(TARGETS), "--estimator", "lse", "--json",
                       RANKFIT_JAVA_OPTS="-Xmx256m")
        model = json.loads(done.output)
        if model["samples"] != written or not np.allclose(model["coefficients"], expected, rtol=0, atol=1e-10):
            faults.append(f"the fit of {written} rows differs from NumPy's")
        rival = ["", ""]
        if rows == most_rows // 10:  # loadtxt holds the whole table in memory
            seconds = baseline("loadtxt", file)[0]
            rival = [f"{seconds:.1f} s", f"**{seconds / done.seconds:.2f}×**"]
            faults += [f"{written} rows: slower than loadtxt"] * (seconds < done.seconds)
        print_row(f"{written:,}", f"{file.stat().st_size / 1e9:.1f} GB", f"{done.seconds:.1f} s",
                  f"{done.seconds / written * 1e6:.1f} s", f"{done.resident_mb:.0f} MB", *rival)
    return "\n".join(faults) or None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10**7, help="the largest file; ten million rows take 20 GB of disk")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(parser.parse_args().rows, Path(scratch)))
